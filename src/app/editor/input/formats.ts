import { chainCommands, exitCode, setBlockType, toggleMark } from 'prosemirror-commands';
import { Fragment, type Attrs, type MarkType } from 'prosemirror-model';
import { sinkListItem } from 'prosemirror-schema-list';
import type { Command } from 'prosemirror-state';
import { isInTable } from 'prosemirror-tables';
import type { EditorView } from 'prosemirror-view';
import { marks, nodes, schema } from '../../core/text/model/schema';
import type { IconName } from '../../widgets/icons';
import { pickFiles, recordVoice } from '../clipboard/clipboard';
import { copyAsMarkdown } from '../clipboard/copy';
import { addProperties, deleteBlock, insertMath } from '../commands/blocks';
import { addFootnote } from '../commands/footnotes';
import { toggleList, toggleTasks } from '../commands/list-toggles';
import { isTask, outdentItem } from '../commands/lists';
import { settle } from '../commands/suggestions';
import {
  alignBlocks,
  clearMarks,
  hasMark,
  insertBlock,
  isBlock,
  isInList,
  isInside,
  startSource,
  toggleBlock,
  toggleWrapper,
} from '../commands/toggles';
import { startComment } from '../decorations/comment-marks';
import { duplicateBlock, moveAmongFolds } from '../folding/around-folds';
import { foldAll, toggleFold, unfoldAll } from '../folding/folds';
import { copyBlockLink } from '../links/block-links';
import { promptForLink } from '../links/web-links';
import { indentCellItems, isCellItem, toggleCellItems } from '../tables/cell-lists';
import { alignColumns, insertTable, isAligned } from '../tables/commands';
import { occasional, type Format } from './format';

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

/** In a table it is the column that is aligned. */
function alignment(label: string, icon: IconName, align: string): Format {
  const own = align === 'left' ? null : align;
  return {
    label,
    icon,
    also: 'alignment center',
    run: (state, dispatch) =>
      isInTable(state)
        ? align !== 'justify' && alignColumns(align)(state, dispatch)
        : alignBlocks(own)(state, dispatch),
    isOn: (state) =>
      isInTable(state) ? isAligned(align)(state) : state.selection.$from.parent.attrs['align'] === own,
  };
}

/** For a kind of list, which in a cell is made of its lines. */
function listing(
  run: Command,
  isOn: NonNullable<Format['isOn']>,
  ...styles: [string, ...string[]]
): Pick<Format, 'run' | 'isOn'> {
  return {
    run: chainCommands(toggleCellItems(...styles), run),
    isOn: (state) => (isInTable(state) ? isCellItem(...styles) : isOn)(state),
  };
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
    ...listing(toggleList(nodes.bullet_list), isInList(nodes.bullet_list), 'bullet'),
  },
  numbers: {
    label: 'Numbered list',
    icon: 'numbers',
    key: 'Mod-Shift-7',
    ...listing(toggleList(nodes.ordered_list), isInList(nodes.ordered_list), 'number'),
  },
  quote: {
    label: 'Quote',
    icon: 'quote',
    key: 'Mod-Shift-.',
    run: toggleWrapper(nodes.quote),
    isOn: isInside(nodes.quote),
  },
  outdent: {
    label: 'Outdent',
    icon: 'outdent',
    key: 'Mod-[',
    run: chainCommands(indentCellItems(-1), outdentItem),
  },
  indent: {
    label: 'Indent',
    icon: 'indent',
    key: 'Mod-]',
    run: chainCommands(indentCellItems(1), sinkListItem(nodes.item)),
  },
  rule: { label: 'Divider', icon: 'rule', run: insertBlock(() => nodes.rule.create()), also: 'rule line hr' },
  tasks: {
    label: 'Task list',
    icon: 'tasks',
    key: 'Mod-Shift-9',
    also: 'todo checkbox',
    ...listing(toggleTasks, isTask, 'open', 'done'),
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
  moveUp: { label: 'Move block up', icon: 'up', key: 'Mod-Shift-ArrowUp', run: moveAmongFolds(-1) },
  moveDown: { label: 'Move block down', icon: 'down', key: 'Mod-Shift-ArrowDown', run: moveAmongFolds(1) },
  alignLeft: alignment('Align left', 'alignLeft', 'left'),
  alignCentre: alignment('Align centre', 'alignCentre', 'center'),
  alignRight: alignment('Align right', 'alignRight', 'right'),
  justify: { ...alignment('Justify', 'justify', 'justify'), occasional: true },
  keyboard: mark(marks.keyboard, 'Keyboard key', 'keyboard'),
  fold: { ...occasional('Fold or unfold', 'pick', toggleFold), key: 'Mod-Alt-Enter' },
  foldAll: occasional('Fold all', 'deleteRow', foldAll),
  unfoldAll: occasional('Unfold all', 'unfold', unfoldAll),
  blockLink: occasional('Copy link to block', 'link', copyBlockLink),
  markdown: { label: 'Copy as Markdown', icon: 'markdown', run: asking(copyAsMarkdown) },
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

export const ALIGNMENTS: readonly Format[] = [F.alignLeft, F.alignCentre, F.alignRight, F.justify];

export const BLOCK_FORMATS: readonly Format[] = [
  F.duplicate,
  F.moveUp,
  F.moveDown,
  F.blockLink,
  F.fold,
  { label: 'Delete block', icon: 'trash', run: deleteBlock },
];

export const INSERTABLE: readonly Format[] = [
  { label: 'Table', icon: 'table', run: insertTable(Array<Fragment>(3).fill(Fragment.empty), 2) },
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
