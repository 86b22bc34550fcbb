import { setBlockType, toggleMark } from 'prosemirror-commands';
import type { MarkType } from 'prosemirror-model';
import { liftListItem, sinkListItem } from 'prosemirror-schema-list';
import type { Command, EditorState } from 'prosemirror-state';
import { marks, nodes } from '../core/text/schema';
import type { IconName } from '../widgets/icons';
import {
  hasMark,
  insertBlock,
  isBlock,
  isInList,
  isInside,
  toggleBlock,
  toggleList,
  toggleWrapper,
} from './commands';

/** One thing that can be done to text. The toolbar, the menus and the keys are all made from these. */
export interface Format {
  readonly label: string;
  readonly icon: IconName;
  readonly key?: string;
  readonly run: Command;
  readonly isOn?: (state: EditorState) => boolean;
}

function mark(type: MarkType, label: string, icon: IconName, key: string): Format {
  return { label, icon, key, run: toggleMark(type, null, { removeWhenPresent: false }), isOn: hasMark(type) };
}

function heading(level: 1 | 2 | 3): Format {
  return {
    label: `Heading ${level}`,
    icon: `heading${level}`,
    key: `Mod-Alt-${level}`,
    run: toggleBlock(nodes.heading, { level }),
    isOn: isBlock(nodes.heading, { level }),
  };
}

export const FORMATS = {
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
  rule: { label: 'Divider', icon: 'rule', run: insertBlock(() => nodes.rule.create()) },
} satisfies Record<string, Format>;
