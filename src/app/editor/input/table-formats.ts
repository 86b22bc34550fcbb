import { deleteTable } from 'prosemirror-tables';
import {
  addColumn,
  addRow,
  mergeCells,
  deleteLines,
  moveLines,
  sortRows,
  splitCells,
} from '../tables/commands';
import { occasional, type Format } from './format';

export const TABLE_FORMATS: readonly (readonly Format[])[] = [
  [
    occasional('Add row above', 'rowAbove', addRow(false)),
    occasional('Add row below', 'rowBelow', addRow(true)),
    occasional('Add column before', 'columnBefore', addColumn(false)),
    occasional('Add column after', 'columnAfter', addColumn(true)),
  ],
  [occasional('Merge cells', 'mergeCells', mergeCells), occasional('Split cell', 'splitCell', splitCells)],
  [
    occasional('Move row up', 'up', moveLines('rows', -1)),
    occasional('Move row down', 'down', moveLines('rows', 1)),
    occasional('Move column left', 'left', moveLines('columns', -1)),
    occasional('Move column right', 'right', moveLines('columns', 1)),
    occasional('Sort ascending', 'ascending', sortRows(1)),
    occasional('Sort descending', 'descending', sortRows(-1)),
  ],
  [
    occasional('Delete row', 'deleteRow', deleteLines('rows')),
    occasional('Delete column', 'deleteColumn', deleteLines('columns')),
    occasional('Delete table', 'trash', deleteTable),
  ],
];
