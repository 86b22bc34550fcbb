import { Plugin, PluginKey } from 'prosemirror-state';
import { Decoration, DecorationSet } from 'prosemirror-view';
import { animationFrameScheduler, auditTime, combineLatest, type Observable } from 'rxjs';
import type { PeerPresence } from '../../core/peers/state/network-state';
import type { TextBinding } from '../../core/text/binding/text-binding';
import { decorationState, showDecorations } from './decoration-state';

const key = new PluginKey<DecorationSet>('peerCursors');

/** Shows other people's carets and selections. `changes$` emits at once, and when the stored text changes. */
export function peerCursors(
  binding: TextBinding,
  peers$: Observable<readonly PeerPresence[]>,
  changes$: Observable<unknown>,
): Plugin {
  return new Plugin<DecorationSet>({
    key,
    state: decorationState(key),
    props: { decorations: (state) => key.getState(state) },
    view: (view) => {
      const subscription = combineLatest([peers$, changes$])
        .pipe(auditTime(0, animationFrameScheduler))
        .subscribe(([peers]) => {
          // Redrawing the text around the caret would end a composition.
          if (view.composing || (!peers.length && key.getState(view.state) === DecorationSet.empty)) return;
          const decorations = peers.flatMap((peer) => decorationsOf(peer, binding));
          showDecorations(view, key, decorations);
        });
      return { destroy: () => subscription.unsubscribe() };
    },
  });
}

function decorationsOf({ peer, name, colour, selection }: PeerPresence, binding: TextBinding): Decoration[] {
  const anchor = selection && binding.positionOf(selection.anchor);
  const head = selection && binding.positionOf(selection.head);
  if (anchor === null || head === null) return [];
  const draw = (): HTMLElement => {
    const caret = Object.assign(document.createElement('span'), { className: 'peer-caret' });
    caret.dataset['name'] = name;
    caret.style.setProperty('--peer', colour);
    return caret;
  };
  const caret = Decoration.widget(head, draw, { key: peer + colour + name, side: 1, ignoreSelection: true });
  if (anchor === head) return [caret];
  const attributes = { class: 'peer-selection', style: `--peer: ${colour}` };
  return [caret, Decoration.inline(Math.min(anchor, head), Math.max(anchor, head), attributes)];
}
