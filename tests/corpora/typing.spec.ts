import { expect, test } from '@playwright/test';
import { EditorState } from 'prosemirror-state';
import { readMarkdown } from '../../src/app/core/markdown/read-markdown';
import { nodes } from '../../src/app/core/text/model/schema';
import { typingShortcuts } from '../../src/app/editor/input/typing-shortcuts';
import { filesIn, readText } from './data';

function typed(line) {
  const view = {
    state: EditorState.create({
      doc: nodes.doc.create(null, nodes.paragraph.create()),
      plugins: typingShortcuts(),
    }),
    dispatch: (transaction) => (view.state = view.state.apply(transaction)),
  };
  for (const key of `${line} `) {
    const [{ from, to }, insert] = [view.state.selection, () => view.state.tr.insertText(key)];
    if (!view.state.plugins[0].props.handleTextInput(view, from, to, key, insert)) view.dispatch(insert());
  }
  return view.state.doc;
}

/** What has each mark, and each atom, word by word. */
function formatsIn(doc) {
  const found = [];
  doc.firstChild.forEach(({ type, isText, marks, textContent }) => {
    const kinds = [...marks.map((mark) => mark.type.name), ...(isText ? [] : [type.name])];
    for (const kind of kinds.filter((name) => !/^(spelling|raw)$/.test(name)))
      found.push(
        ...textContent
          .split(/\s+/)
          .filter(Boolean)
          .map((word) => `${kind}: ${word}`),
      );
  });
  return found;
}

test('typing the vault’s prose formats only what reading it formats', () => {
  const lines = filesIn('markdown-vault')
    .filter((file) => file.endsWith('.md'))
    .flatMap((note) =>
      readText(note)
        .replace(/^---\n[^]*?\n---\n|^ *(`{3,})[^]*?^ *\1/gm, '')
        .split('\n'),
    )
    .map((line) => line.replace(/^[\s>]*(?:(?:[-*+]|\d+\.|#+|\[[ x]\]) +)*/, '').trim())
    .filter((line) => /^[^|<[]|^\[\[/.test(line) && readMarkdown(line).firstChild.type === nodes.paragraph);
  expect(lines.length).toBeGreaterThan(2000);
  let fewer = 0;
  const wrong = lines.flatMap((line) => {
    const [byKeys, read] = [typed(line), readMarkdown(line)].map(formatsIn);
    fewer += Number(byKeys.length < read.length);
    const surplus = byKeys.filter((each) => !read.includes(each));
    return surplus.length ? [`${line} → ${surplus}`] : [];
  });
  console.log(`Of ${lines.length} lines, ${fewer} get fewer formats typed than read`);
  expect(wrong).toEqual([]);
});
