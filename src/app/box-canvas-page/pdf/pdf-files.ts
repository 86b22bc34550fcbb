import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { filter, Observable, ReplaySubject, share, switchMap, timer } from 'rxjs';
import { openPdf } from '../../core/canvas/open-pdf';
import { parseAttachmentUrl } from '../../core/text/model/attachment-url';
import type { EditorContext } from '../../editor/context/context';
import { element } from '../../widgets/dom';

export const MAX_PDF_PAGES = 2000;
const PIXELS_PER_POINT = 96 / 72;
const MOST_PIXELS = 8e6;
const KEEP_OPEN_MS = 20_000;

const open = new Map<string, Observable<PDFDocumentProxy>>();

export async function pageSizesOf(file: File): Promise<{ width: number; height: number }[]> {
  const pdf = await openPdf(file, file.name);
  try {
    if (pdf.numPages > MAX_PDF_PAGES)
      throw new Error(`“${file.name}” has ${pdf.numPages} pages, and the limit is ${MAX_PDF_PAGES}.`);
    const pages = await Promise.all(
      Array.from({ length: pdf.numPages }, (_, index) => pdf.getPage(index + 1)),
    );
    return pages
      .map((page) => page.getViewport({ scale: PIXELS_PER_POINT }))
      .map(({ width, height }) => ({ width, height }));
  } finally {
    await pdf.destroy();
  }
}

/** Emits once the file is on this device. It stays open for a while after its last page has left the view. */
export function watchPdf({ workspace, key }: EditorContext, src: string): Observable<PDFDocumentProxy> {
  const { hash = '', name = '' } = parseAttachmentUrl(src) ?? {};
  const id = `${key.notebook}/${hash}`;
  const opened = (blob: Blob): Observable<PDFDocumentProxy> =>
    new Observable((subscriber) => {
      const opening = openPdf(blob, name);
      opening.then(
        (pdf) => subscriber.next(pdf),
        (error) => subscriber.error(error),
      );
      // A failure has gone to the subscriber.
      return () =>
        void opening.then(
          (pdf) => pdf.destroy(),
          () => undefined,
        );
    });
  const pdf$ =
    open.get(id) ??
    workspace.attachments.watch(key.notebook, hash).pipe(
      filter((blob) => !!blob),
      switchMap(opened),
      share({ connector: () => new ReplaySubject(1), resetOnRefCountZero: () => timer(KEEP_OPEN_MS) }),
    );
  open.set(id, pdf$);
  return pdf$;
}

/** A page as a picture about `width` pixels wide. */
export function renderPage(
  pdf: PDFDocumentProxy,
  number: number,
  width: number,
): Observable<HTMLCanvasElement> {
  return new Observable((subscriber) => {
    const render = async (): Promise<void> => {
      const page = await pdf.getPage(number);
      const natural = page.getViewport({ scale: 1 });
      const viewport = page.getViewport({
        scale: Math.min(width / natural.width, Math.sqrt(MOST_PIXELS / natural.width / natural.height)),
      });
      const canvas = element('canvas', {
        width: Math.ceil(viewport.width),
        height: Math.ceil(viewport.height),
      });
      const task = page.render({ canvas, viewport });
      subscriber.add(() => task.cancel());
      await task.promise;
      subscriber.next(canvas);
    };
    render().then(
      () => subscriber.complete(),
      (error) => subscriber.closed || subscriber.error(error),
    );
  });
}
