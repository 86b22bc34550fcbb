import { DOMSerializer, type Mark } from 'prosemirror-model';
import type { EditorView, MarkView } from 'prosemirror-view';
import { parseAttachmentUrl } from '../../core/text/model/attachment-url';
import { contextOf } from '../context/context';

const NOTES = { missing: 'not on this device yet', deleted: 'deleted' };

/** A link. One to an attachment says so while its file is not on this device. */
export function linkView(mark: Mark, view: EditorView, inline: boolean): MarkView {
  const drawn = DOMSerializer.renderSpec(
    document,
    mark.type.spec.toDOM?.(mark, inline) ?? ['a', 0],
  ) as MarkView;
  const file = parseAttachmentUrl(mark.attrs['href']);
  if (!file) return drawn;
  const { workspace, key } = contextOf(view.state);
  const subscription = workspace.attachments.watchWhereabouts(key.notebook, file.hash).subscribe((state) => {
    if (state === 'here') delete drawn.dom.dataset['absent'];
    else drawn.dom.dataset['absent'] = NOTES[state];
  });
  return {
    ...drawn,
    ignoreMutation: ({ type, target }) => type === 'attributes' && target === drawn.dom,
    destroy: () => subscription.unsubscribe(),
  };
}
