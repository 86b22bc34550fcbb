import { Fragment, type Node } from 'prosemirror-model';
import { Plugin, TextSelection } from 'prosemirror-state';
import { CellSelection } from 'prosemirror-tables';
import type { EditorView } from 'prosemirror-view';
import { messageOf } from '../../core/bus/bus';
import { withIntent } from '../../core/text/binding/text-binding';
import { nodes } from '../../core/text/model/schema';
import { chooseFiles } from '../../widgets/dom';
import { contextOf } from '../context/context';
import { markdown, OWN_TYPE } from './engines';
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
        copy,
        cut: (view, event) => {
          const copied = copy(view, event);
          if (copied && view.editable)
            view.dispatch(withIntent(view.state.tr.deleteSelection().scrollIntoView(), { kind: 'cut' }));
          return copied;
        },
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
  const [own, html, text] = [OWN_TYPE, 'text/html', 'text/plain'].map((type) => data.getData(type));
  // A code editor's HTML is only its colours.
  return {
    own,
    html: data.types.includes('vscode-editor-data') ? '' : html,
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

function copy(view: EditorView, event: ClipboardEvent): boolean {
  const { selection } = view.state;
  const { clipboardData: data } = event;
  const engine = markdown.loaded;
  if (!engine || !data || selection.empty) return false;
  const { $from, $to, from, to } = selection;
  const inOne = $from.sameParent($to) && $from.parent.isTextblock;
  const slice = inOne ? view.state.doc.slice(from, to) : selection.content();
  const blocks = inOne ? [nodes.paragraph.create(null, slice.content)] : asBlocks(slice.content);
  const text =
    $from.parent.type.spec.code && inOne
      ? view.state.doc.textBetween(from, to)
      : engine.writeMarkdown(nodes.doc.create(null, blocks)).replace(/\n$/, '');
  data.setData('text/plain', text);
  if (!inOne || !$from.parent.type.spec.code)
    data.setData('text/html', engine.writeHtml(inOne ? slice.content.content : blocks));
  const own =
    selection instanceof CellSelection
      ? { content: Fragment.from(blocks).toJSON() as unknown }
      : (slice.toJSON() as unknown);
  data.setData(OWN_TYPE, JSON.stringify({ notebook: contextOf(view.state).key.notebook, slice: own }));
  event.preventDefault();
  return true;
}

/** A selection's content may be rows, items or one atom, which cannot stand at the top of a document. */
function asBlocks(content: Fragment): readonly Node[] {
  const wrappers = (content.firstChild && nodes.doc.contentMatch.findWrapping(content.firstChild.type)) ?? [];
  return wrappers.reduceRight((inner, type) => Fragment.from(type.create(null, inner)), content).content;
}
