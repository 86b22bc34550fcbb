import { exitCode, setBlockType, toggleMark } from 'prosemirror-commands';
import type { Attrs, MarkType } from 'prosemirror-model';
import { liftListItem, sinkListItem } from 'prosemirror-schema-list';
import type { Command, EditorState } from 'prosemirror-state';
import * as tables from 'prosemirror-tables';
import type { EditorView } from 'prosemirror-view';
import { marks, nodes, schema } from '../../core/text/model/schema';
import type { IconName } from '../../widgets/icons';
import { pickFiles, recordVoice } from '../clipboard/clipboard';
import {
  addProperties,
  deleteBlock,
  duplicateBlock,
  insertMath,
  isTask,
  moveBlock,
  setTasks,
} from '../commands/blocks';
import { addFootnote } from '../commands/footnotes';
import { settle } from '../commands/suggestions';
import { alignColumns, insertTable, isAligned } from '../commands/tables';
import {
  clearMarks,
  hasMark,
  insertBlock,
  isBlock,
  isInList,
  isInside,
  startSource,
  toggleBlock,
  toggleList,
  toggleWrapper,
} from '../commands/toggles';
import { startComment } from '../decorations/comment-marks';
import { promptForLink } from '../links/web-links';

/** One thing that can be done to text. The toolbar, the menus and the keys are all made from these. */
export interface Format {
  readonly label: string;
  readonly icon: IconName;
  readonly key?: string;
  /** Other words that find it in the `/` menu. */
  readonly also?: string;
  /** Left out of menus where it would do nothing. */
  readonly occasional?: true;
  readonly run: Command;
  readonly isOn?: (state: EditorState) => boolean;
}

function mark(type: MarkType, label: string, icon: IconName, key?: string, attrs?: Attrs): Format {
  return {
    label,
    icon,
    key,
    run: toggleMark(type, attrs, { removeWhenPresent: false }),
    isOn: hasMark(type),
  };
}

function heading(level: 1 | 2 | 3): Format {
  return {
    label: `Heading ${level}`,
    icon: `heading${level}`,
    key: `Mod-Alt-${level}`,
    also: `h${level} title`,
    run: toggleBlock(nodes.heading, { level }),
    isOn: isBlock(nodes.heading, { level }),
  };
}

/** The caret goes on below it, since inside it would show its YAML. */
const insertPageTable: Command = (state, dispatch, view) =>
  insertBlock(() => nodes.code_block.create({ language: 'pages' }, schema.text('view: table')))(
    state,
    dispatch,
  ) &&
  (!view || exitCode(view.state, dispatch));

function occasional(label: string, icon: IconName, run: Command, isOn?: Format['isOn']): Format {
  return { label, icon, run, isOn, occasional: true };
}

/** A command that opens a dialog or a file chooser. */
function asking(ask: (view: EditorView) => Promise<void>): Command {
  return (_state, dispatch, view) => {
    if (dispatch && view) void ask(view);
    return true;
  };
}

export const FORMATS = {
  link: { label: 'Link', icon: 'link', key: 'Mod-Shift-k', run: asking(promptForLink) },
  discuss: { label: 'Add a comment', icon: 'comment', key: 'Mod-Alt-m', run: startComment },
  underline: mark(marks.underline, 'Underline', 'underline', 'Mod-u'),
  strike: mark(marks.strike, 'Strike through', 'strike', 'Mod-Shift-x'),
  highlight: mark(marks.highlight, 'Highlight', 'highlight', 'Mod-Shift-h'),
  subscript: mark(marks.subscript, 'Subscript', 'subscript', 'Mod-,', { html: true }),
  superscript: mark(marks.superscript, 'Superscript', 'superscript', 'Mod-.', { html: true }),
  comment: mark(marks.comment, 'Hidden comment', 'hidden'),
  suggestAdding: mark(marks.insertion, 'Suggest adding', 'suggestAdding'),
  suggestDeleting: mark(marks.deletion, 'Suggest deleting', 'suggestDeleting'),
  accept: occasional('Accept suggestion', 'check', settle(true, 'here')),
  reject: occasional('Reject suggestion', 'close', settle(false, 'here')),
  acceptAll: occasional('Accept all suggestions', 'check', settle(true, 'everywhere')),
  rejectAll: occasional('Reject all suggestions', 'close', settle(false, 'everywhere')),
  clear: { label: 'Clear formatting', icon: 'clear', key: 'Mod-\\', run: clearMarks },
  bold: mark(marks.bold, 'Bold', 'bold', 'Mod-b'),
  italic: mark(marks.italic, 'Italic', 'italic', 'Mod-i'),
  code: mark(marks.code, 'Inline code', 'code', 'Mod-e'),
  paragraph: {
    label: 'Paragraph',
    icon: 'paragraph',
    key: 'Mod-Alt-0',
    run: setBlockType(nodes.paragraph),
    isOn: isBlock(nodes.paragraph),
  },
  heading1: heading(1),
  heading2: heading(2),
  heading3: heading(3),
  codeBlock: {
    label: 'Code block',
    icon: 'codeBlock',
    key: 'Mod-Alt-c',
    run: toggleBlock(nodes.code_block),
    isOn: isBlock(nodes.code_block),
  },
  bullets: {
    label: 'Bulleted list',
    icon: 'bullets',
    key: 'Mod-Shift-8',
    run: toggleList(nodes.bullet_list),
    isOn: isInList(nodes.bullet_list),
  },
  numbers: {
    label: 'Numbered list',
    icon: 'numbers',
    key: 'Mod-Shift-7',
    run: toggleList(nodes.ordered_list),
    isOn: isInList(nodes.ordered_list),
  },
  quote: {
    label: 'Quote',
    icon: 'quote',
    key: 'Mod-Shift-.',
    run: toggleWrapper(nodes.quote),
    isOn: isInside(nodes.quote),
  },
  outdent: { label: 'Outdent', icon: 'outdent', key: 'Mod-[', run: liftListItem(nodes.item) },
  indent: { label: 'Indent', icon: 'indent', key: 'Mod-]', run: sinkListItem(nodes.item) },
  rule: { label: 'Divider', icon: 'rule', run: insertBlock(() => nodes.rule.create()), also: 'rule line hr' },
  tasks: {
    label: 'Task list',
    icon: 'tasks',
    key: 'Mod-Shift-9',
    also: 'todo checkbox',
    run: (state, dispatch) => setTasks(isTask(state) ? null : false)(state, dispatch),
    isOn: isTask,
  },
  callout: {
    label: 'Callout',
    icon: 'info',
    also: 'note toggle fold',
    run: toggleWrapper(nodes.callout),
    isOn: isInside(nodes.callout),
  },
  math: { label: 'Inline formula', icon: 'math', key: 'Mod-Shift-e', also: 'math latex', run: insertMath },
  duplicate: { label: 'Duplicate block', icon: 'copy', key: 'Mod-d', run: duplicateBlock },
  moveUp: { label: 'Move block up', icon: 'up', key: 'Mod-Shift-ArrowUp', run: moveBlock(-1) },
  moveDown: { label: 'Move block down', icon: 'down', key: 'Mod-Shift-ArrowDown', run: moveBlock(1) },
} satisfies Record<string, Format>;

const F = FORMATS;

/** What a block can be turned into. The first five exclude each other. */
export const STYLES: readonly Format[] = [
  F.paragraph,
  F.heading1,
  F.heading2,
  F.heading3,
  F.codeBlock,
  F.bullets,
  F.numbers,
  F.tasks,
  F.quote,
  F.callout,
];

export const SELECTION_FORMATS: readonly Format[] = [
  F.bold,
  F.italic,
  F.underline,
  F.strike,
  F.highlight,
  F.code,
  F.link,
  F.math,
  F.discuss,
];

export const BLOCK_FORMATS: readonly Format[] = [
  F.duplicate,
  F.moveUp,
  F.moveDown,
  { label: 'Delete block', icon: 'trash', run: deleteBlock },
];

export const INSERTABLE: readonly Format[] = [
  { label: 'Table', icon: 'table', run: insertTable(['', '', ''], 2) },
  { label: 'Image', icon: 'image', also: 'picture photo', run: asking((view) => pickFiles(view, 'image/*')) },
  {
    label: 'File',
    icon: 'attachment',
    also: 'attachment upload',
    run: asking((view) => pickFiles(view, '')),
  },
  { label: 'Voice note', icon: 'microphone', also: 'record audio', run: asking(recordVoice) },
  F.rule,
  { label: 'Formula', icon: 'formula', also: 'math latex equation', run: startSource(nodes.math_block) },
  F.math,
  {
    label: 'Diagram',
    icon: 'diagram',
    also: 'mermaid chart',
    run: startSource(nodes.code_block, { language: 'mermaid' }, 'graph LR\n  A --> B'),
  },
  {
    label: 'Page table',
    icon: 'board',
    also: 'database board kanban',
    run: insertPageTable,
  },
  { label: 'Footnote', icon: 'footnote', run: addFootnote },
  { label: 'Comment block', icon: 'hidden', run: startSource(nodes.comment_block) },
  { label: 'Abbreviation', icon: 'abbreviation', run: startSource(nodes.abbreviation, null, '*[HTML]: ') },
  { label: 'Properties', icon: 'properties', also: 'front matter yaml', run: addProperties },
];

export const TABLE_FORMATS: readonly Format[] = [
  occasional('Add row above', 'rowAbove', tables.addRowBefore),
  occasional('Add row below', 'rowBelow', tables.addRowAfter),
  occasional('Add column before', 'columnBefore', tables.addColumnBefore),
  occasional('Add column after', 'columnAfter', tables.addColumnAfter),
  occasional('Align left', 'alignLeft', alignColumns('left'), isAligned('left')),
  occasional('Align centre', 'alignCentre', alignColumns('center'), isAligned('center')),
  occasional('Align right', 'alignRight', alignColumns('right'), isAligned('right')),
  occasional('Delete row', 'deleteRow', tables.deleteRow),
  occasional('Delete column', 'deleteColumn', tables.deleteColumn),
  occasional('Delete table', 'trash', tables.deleteTable),
];
