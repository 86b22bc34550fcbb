import { keydownHandler } from 'prosemirror-keymap';
import { Plugin, TextSelection, type Command } from 'prosemirror-state';
import { APPLE } from '../../widgets/keys';
import { BlockWindow } from './block-window';

const START = APPLE ? 'Mod-ArrowUp' : 'Mod-Home';
const END = APPLE ? 'Mod-ArrowDown' : 'Mod-End';

/** The browser would glide to where the edge seemed to be before it was laid out, and stop short. */
const toEdge =
  (end: boolean, extend: boolean): Command =>
  ({ doc, selection, tr }, dispatch, view) => {
    if (!view || !BlockWindow.of(view)?.isPartial) return false;
    const $edge = doc.resolve(end ? doc.content.size : 0);
    const { $head } = TextSelection.between($edge, $edge);
    dispatch?.(
      tr.setSelection(TextSelection.between(extend ? selection.$anchor : $head, $head)).scrollIntoView(),
    );
    return true;
  };

/** Tells the editor's `BlockWindow`, if it has one, of each state, and takes over the keys for the page's edges. */
export function longPage(): Plugin {
  return new Plugin({
    view: () => ({ update: (view, before) => BlockWindow.of(view)?.update(before) }),
    props: {
      handleKeyDown: keydownHandler({
        [START]: toEdge(false, false),
        [END]: toEdge(true, false),
        [`Shift-${START}`]: toEdge(false, true),
        [`Shift-${END}`]: toEdge(true, true),
      }),
    },
  });
}
