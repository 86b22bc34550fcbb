import type { Node } from 'prosemirror-model';
import { PLAIN_BOX, type BoxFields } from '../../canvas/box';
import { around, rectOf, type Point } from '../../canvas/geometry';
import { evenly } from '../../canvas/shapes';
import { newItemId, type SheetEdit } from '../../canvas/sheet-edits';
import { shiftedInk, type Ink } from '../../canvas/stroke';
import { nodes } from '../../text/model/schema';
import { flatten } from '../../text/projection/flatten';

const MARGIN = 40;

export function boxEdit(box: Partial<BoxFields>, blocks: readonly Node[]): SheetEdit {
  return {
    do: 'add box',
    id: newItemId(),
    box: { ...PLAIN_BOX, ...box },
    tokens: flatten(nodes.doc.create(null, blocks)),
  };
}

export function pathEdit(points: readonly Point[], style: Partial<Ink>): SheetEdit {
  return {
    do: 'draw',
    id: newItemId(),
    ink: { nib: 'path', colour: '', fill: '', width: 2, points: evenly(points), ...style },
  };
}

export function pointsIn(edits: readonly SheetEdit[]): Point[] {
  return edits.flatMap((edit): readonly Point[] =>
    edit.do === 'draw' ? edit.ink.points : edit.do === 'add box' ? [edit.box] : [],
  );
}

/** Moves a drawing so that its top left corner is at a point, by default where a new page is first looked at. */
export function placed(edits: readonly SheetEdit[], at: Point = { x: MARGIN, y: MARGIN }): SheetEdit[] {
  const { minX = 0, minY = 0 } = around(pointsIn(edits).map((point) => rectOf(point))) ?? {};
  const shift = { x: at.x - minX, y: at.y - minY, scale: 1 };
  return edits.map((edit) => {
    if (edit.do === 'draw') return { ...edit, ink: shiftedInk(edit.ink, shift) };
    return edit.do === 'add box'
      ? { ...edit, box: { ...edit.box, x: edit.box.x + shift.x, y: edit.box.y + shift.y } }
      : edit;
  });
}

/** Black, white and greys near them become the default ink, which can be read in both themes. */
export function inkColour(css: string): string {
  const hex = /^#([0-9a-f]{6}|[0-9a-f]{3}$)/i
    .exec(css)?.[1]
    ?.replace(/^(.)(.)(.)$/, '$1$1$2$2$3$3')
    .toLowerCase();
  const channels = hex?.match(/../g)?.map((pair) => parseInt(pair, 16)) ?? [];
  return !hex || channels.every((value) => value < 60) || channels.every((value) => value > 240)
    ? ''
    : `#${hex}`;
}
