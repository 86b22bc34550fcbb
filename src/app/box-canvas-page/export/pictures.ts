import { domToCanvas } from 'modern-screenshot';
import { firstValueFrom, switchMap } from 'rxjs';
import { rectOfBox, textNameOf, type Box } from '../../core/canvas/box';
import type { Rect } from '../../core/canvas/geometry';
import { paintOf } from '../../core/canvas/palette';
import { documentIn } from '../../core/notebook/page-content';
import { parseAttachmentUrl } from '../../core/text/model/attachment-url';
import type { EditorContext } from '../../editor/context/context';
import { showDocument } from '../../editor/node-views/node-views';
import { element } from '../../widgets/dom';
import type { Board } from '../board/board';
import { isPicture } from '../boxes/text-box';

/** A box as it looks on light paper. */
export interface Picture {
  readonly rect: Rect;
  readonly canvas: HTMLCanvasElement;
  readonly text: string;
}

export const EXPORT_SCALE = 2;
/** Formulas, diagrams and images draw themselves a moment after their box. */
const UNFINISHED = '.math > .raw[title=""], .image:empty, [data-rendered] > .result:empty';
const LONGEST_WAIT_MS = 8000;

/** Null if it has been deleted. Its pages are then blank. */
export async function fileOf({ workspace, key }: EditorContext, src: string): Promise<Blob | null> {
  const { hash = '', name } = parseAttachmentUrl(src) ?? {};
  const blob = await workspace.attachments.get(key.notebook, hash);
  if (!blob && (await workspace.attachments.whereabouts(key.notebook, hash)) === 'deleted') return null;
  if (!blob) throw new Error(`Nothing was exported, because “${name}” has not reached this device yet.`);
  return blob;
}

export async function pictureOf({ context, page }: Board, box: Box): Promise<Picture> {
  if (box.pdf) {
    const { src, page: number } = box.pdf;
    const [{ watchPdf, renderPage }, file] = await Promise.all([
      import('../pdf/pdf-files'),
      fileOf(context, src),
    ]);
    if (!file) return { rect: rectOfBox(box), canvas: element('canvas', { width: 1, height: 1 }), text: '' };
    const canvas = await firstValueFrom(
      watchPdf(context, src).pipe(switchMap((pdf) => renderPage(pdf, number, box.width * EXPORT_SCALE))),
    );
    return { rect: rectOfBox(box), canvas, text: '' };
  }
  const doc = documentIn(page.doc, textNameOf(box.id));
  const host = element('div', { className: isPicture(doc) ? 'box-text picture' : 'box-text' });
  host.style.cssText = `width: ${box.width}px; color-scheme: light; color: ${paintOf(box.colour)}`;
  const stage = document.body.appendChild(element('div', { inert: true }, host));
  stage.style.cssText = 'position: fixed; top: 0; left: -100000px';
  const view = showDocument(host, doc, context);
  try {
    for (
      const end = performance.now() + LONGEST_WAIT_MS;
      host.querySelector(UNFINISHED) && performance.now() < end;
    ) {
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
    const canvas = await domToCanvas(host, {
      scale: EXPORT_SCALE * Math.max(1, box.scale),
      maximumCanvasSize: 16_000,
    });
    return {
      rect: rectOfBox(box, host.offsetHeight),
      canvas,
      text: doc.textBetween(0, doc.content.size, '\n'),
    };
  } finally {
    view.destroy();
    stage.remove();
  }
}
