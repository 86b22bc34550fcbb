import type { Dialogs } from '../widgets/dialogs';
import type { Editor } from './editor';
import { linkAt, setLink } from './links';

export async function promptForLink(editor: Editor, dialogs: Dialogs): Promise<void> {
  const { view } = editor;
  const value = linkAt(view.state)?.mark.attrs['href'] as string | undefined;
  const address = await dialogs.ask({
    heading: value === undefined ? 'Add a link' : 'Change the link',
    label: 'Address',
    action: 'Apply',
    placeholder: 'https://',
    value,
  });
  if (address === null || view.isDestroyed) return;
  view.dispatch(setLink(view.state, address));
  view.focus();
}
