import { equalityDeep } from 'lib0/function';
import type { Node } from 'prosemirror-model';
import { Plugin, PluginKey } from 'prosemirror-state';
import { Decoration, DecorationSet, type EditorView } from 'prosemirror-view';
import { auditTime, fromEvent, merge, startWith, Subject } from 'rxjs';
import { blockIdIn } from '../../core/text/model/block-ids';
import { nodes } from '../../core/text/model/schema';
import { proseOf, tagsIn } from '../../core/text/model/tags';
import { lazy } from '../../widgets/lazy';
import { foldsOf, isFolded } from '../folding/folds';
import { lastUpTo } from '../long-page/block-heights';
import { BlockWindow } from '../long-page/block-window';
import { decorationState, showDecorations } from './decoration-state';

type Span = readonly [from: number, to: number, attributes: Record<string, string>];

const key = new PluginKey<DecorationSet>('textDecorations');
const highlighter = lazy(() => import('../../core/html/highlight'));
const spansByBlock = new WeakMap<Node, { abbreviations: string; spans: Span[] }>();
/** Top-level blocks on either side of the middle of the window. */
const REACH = 120;
const EVERY_MS = 40;

/**
 * Tags, block IDs, abbreviations and the colours of code. ProseMirror's cost for each key grows with the decorations that it
 * holds, so only the blocks around the window have any, and they are worked out after the key has been drawn.
 */
export function textDecorations(): Plugin {
  return new Plugin<DecorationSet>({
    key,
    state: decorationState(key),
    props: { decorations: (state) => key.getState(state) },
    view: (view) => {
      const changes = new Subject<void>();
      const refresh = (whole: boolean): void => decorate(view, whole, () => changes.next());
      const subscription = merge(changes, fromEvent(window, 'scroll', { capture: true, passive: true }))
        .pipe(startWith(null), auditTime(EVERY_MS))
        .subscribe(() => refresh(false));
      subscription.add(fromEvent(window, 'beforeprint').subscribe(() => refresh(true)));
      return {
        update: (_view, before) =>
          (foldsOf(before).length === foldsOf(view.state).length &&
            (before.doc === view.state.doc || isPlainChange(before.doc, view.state.doc))) ||
          changes.next(),
        destroy: () => subscription.unsubscribe(),
      };
    },
  });
}

/** Whether one block of prose alone has changed, and neither had nor has anything to decorate. Most keys are such. */
function isPlainChange(before: Node, after: Node): boolean {
  if (before.type !== after.type || after.type.spec.code) return false;
  if (after.isTextblock) {
    const known = spansByBlock.get(before);
    return !!known && !known.spans.length && !spansOf(after, known.abbreviations, () => undefined).length;
  }
  const [old, now] = [before.children, after.children];
  const index = now.findIndex((block, at) => block !== old[at]);
  const isOne =
    old.length === now.length && index >= 0 && now.findLastIndex((block, at) => block !== old[at]) === index;
  return isOne && isPlainChange(before.child(index), after.child(index));
}

function decorate(view: EditorView, whole: boolean, again: () => void): void {
  if (view.composing) return again();
  const { doc } = view.state;
  const abbreviations = doc.children
    .filter(({ type }) => type === nodes.abbreviation)
    .map(({ textContent }) => textContent)
    .join('\n');
  const wanted: Span[] = [];
  const near = whole ? { from: 0, to: doc.content.size } : nearScreen(view);
  doc.nodesBetween(near.from, near.to, (node, position) => {
    if (!whole && isFolded(view.state, position)) return false;
    for (const [from, to, attributes] of node.isTextblock ? spansOf(node, abbreviations, again) : [])
      wanted.push([position + 1 + from, position + 1 + to, attributes]);
    return !node.isTextblock;
  });

  const ordered = (spans: Span[]): Span[] => spans.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const shown = key.getState(view.state)?.find() ?? [];
  if (equalityDeep(ordered(shown.map(({ from, to, spec }) => [from, to, spec])), ordered(wanted))) return;
  const decorations = wanted.map(([from, to, attributes]) =>
    Decoration.inline(from, to, attributes, attributes),
  );
  showDecorations(view, key, decorations);
}

function nearScreen(view: EditorView): { from: number; to: number } {
  const [blocks, { doc }, { children }] = [BlockWindow.of(view), view.state, view.dom];
  if (blocks?.isPartial) return blocks.near;
  if (doc.childCount <= REACH || foldsOf(view.state).length) return { from: 0, to: doc.content.size };
  const middle = lastUpTo(
    innerHeight / 2,
    (index) => children[index]?.getBoundingClientRect().top ?? 0,
    0,
    children.length - 1,
  );
  const before = (index: number): number => doc.resolve(0).posAtIndex(Math.min(index, doc.childCount));
  return { from: before(middle - REACH), to: before(middle + REACH + 1) };
}

function spansOf(block: Node, abbreviations: string, again: () => void): Span[] {
  const known = spansByBlock.get(block);
  if (known?.abbreviations === abbreviations) return known.spans;
  const language =
    block.type === nodes.code_block && block.attrs['language'] !== 'mermaid'
      ? String(block.attrs['language'])
      : '';
  if (language && !highlighter.loaded) {
    // Without it the code is merely shown plain.
    highlighter().then(again, () => undefined);
    return [];
  }
  const code = language ? highlighter.loaded?.highlightedRanges(block.textContent, language) : undefined;
  const spans =
    code?.map(({ from, to, className }): Span => [from, to, { class: className }]) ??
    proseSpans(proseOf(block), abbreviations);
  spansByBlock.set(block, { abbreviations, spans });
  return spans;
}

function proseSpans(prose: string, abbreviations: string): Span[] {
  const spans = tagsIn(prose).map(({ name, offset }): Span => [
    offset,
    offset + name.length + 1,
    { class: 'tag', 'data-tag': name },
  ]);
  const named = blockIdIn(prose);
  if (named) spans.push([named.offset, named.offset + named.id.length + 1, { class: 'block-id' }]);
  for (const [, word = '', title = ''] of abbreviations.matchAll(/^\*\[([^\]]+)\]:[ \t]*(.*)$/gm)) {
    for (let at = prose.indexOf(word); at >= 0; at = prose.indexOf(word, at + word.length)) {
      const whole = !/[\p{L}\p{N}]/u.test(prose.charAt(at - 1) + prose.charAt(at + word.length));
      if (whole) spans.push([at, at + word.length, { nodeName: 'abbr', title }]);
    }
  }
  return spans;
}
