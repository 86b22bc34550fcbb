import type { MarkType } from 'prosemirror-model';
import { PALETTE } from '../../core/text/model/colours';
import { marks } from '../../core/text/model/schema';
import { setColour } from '../commands/toggles';
import { colourCells } from '../tables/commands';
import { occasional, type Format } from './format';

function markColour(type: MarkType, label: string, colour: string | null, swatch?: string): Format {
  return {
    label,
    icon: 'clear',
    swatch,
    run: setColour(type, colour),
    isOn: ({ storedMarks, selection: { $from, empty } }) =>
      (type.isInSet(empty ? (storedMarks ?? $from.marks()) : ($from.nodeAfter?.marks ?? []))?.attrs[
        'colour'
      ] ?? null) === colour,
  };
}

const colours = Object.entries(PALETTE);

export const TEXT_COLOURS: readonly Format[] = [
  markColour(marks.colour, 'Default text colour', null),
  ...colours.map(([name, [text]]) => markColour(marks.colour, `${name} text`, text, text)),
];

/** Yellow is the plain highlight, which Markdown can say. */
export const HIGHLIGHTS: readonly Format[] = [
  markColour(marks.highlight, 'No highlight', null),
  ...colours.map(([name, [, fill]]) =>
    markColour(marks.highlight, `${name} highlight`, name === 'Yellow' ? '' : fill, fill),
  ),
];

export const CELL_COLOURS: readonly Format[] = [
  occasional('No cell colour', 'clear', colourCells('')),
  ...colours.map(([name, [, fill]]) => ({
    ...occasional(`${name} cell`, 'fill', colourCells(fill)),
    swatch: fill,
  })),
];
