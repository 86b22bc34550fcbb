import { Plugin, TextSelection } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { messageOf } from '../../core/bus/bus';
import { chooseFiles } from '../../widgets/dom';
import { contextOf } from '../context/context';
import { copy, cut } from './copy';
import { markdown } from './engines';
import { OWN_ATTRIBUTE, OWN_TYPE } from './media-types';
import type { Pasted } from './paste';
import { pasting } from './pasting';

/** ProseMirror's own handling is bypassed, because it parses what is pasted before anyone can check its size. */
export function clipboard(): Plugin {
  let plain = false;
  return new Plugin({
    props: {
      handleDOMEvents: {
        // A failure shows when something is pasted.
        focus: () => void Promise.all([markdown(), pasting()]).catch(() => undefined),
        keydown: (_view, event) => void (plain = event.shiftKey && event.key !== 'Insert'),
        keyup: () => void (plain = false),
        copy: (view, event) => copy(view, event) !== null,
        cut,
        paste: (view, event) =>
          !!event.clipboardData && take(view, event, contentOf(event.clipboardData, plain)),
        drop: (view, event) => {
          const target = view.posAtCoords({ left: event.clientX, top: event.clientY });
          if (view.dragging || !event.dataTransfer || !target) return false;
          view.dispatch(view.state.tr.setSelection(TextSelection.near(view.state.doc.resolve(target.pos))));
          return take(view, event, contentOf(event.dataTransfer, false));
        },
      },
    },
  });
}

export function contentOf(data: DataTransfer, plain: boolean): Pasted {
  const [own, html = '', text, editor] = [OWN_TYPE, 'text/html', 'text/plain', 'vscode-editor-data'].map(
    (type) => data.getData(type),
  );
  const inHtml = new RegExp(`<span ${OWN_ATTRIBUTE}="([^"]+)"`).exec(html)?.[1];
  return {
    own: own || (inHtml && decodeURIComponent(inHtml.replace(/&#39;/g, "'"))),
    // A code editor's HTML is only its colours.
    html: editor ? '' : html,
    language: /"mode":\s*"([\w+#-]+)"/.exec(editor ?? '')?.[1],
    text,
    files: [...data.files],
    plain,
  };
}

function take(view: EditorView, event: Event, pasted: Pasted): boolean {
  event.preventDefault();
  if (view.editable) paste(view, pasted);
  return true;
}

export function paste(view: EditorView, pasted: Pasted): void {
  const { workspace, notices } = contextOf(view.state);
  const work = pasting().then((loaded) => loaded.insertPasted(view, pasted));
  workspace.bus.track(
    work.catch((error) => notices.warn(`That was not added, and the page is as it was. ${messageOf(error)}`)),
  );
}

export async function pickFiles(view: EditorView, accept: string): Promise<void> {
  const files = await chooseFiles({ accept });
  if (files.length) paste(view, { files });
}

export async function recordVoice(view: EditorView): Promise<void> {
  const { VoiceDialog } = await import('./voice-dialog');
  await contextOf(view.state).dialogs.open(
    VoiceDialog,
    (file: File) => paste(view, { files: [file], onlyCopy: true }),
    {
      closeOnNavigation: false,
    },
  );
}
