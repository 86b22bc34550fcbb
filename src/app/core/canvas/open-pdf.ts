import { getDocument, PDFWorker, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

let worker: PDFWorker | undefined;

/** Rejects with a message for the user. Whoever opens a PDF must `destroy` it. */
export async function openPdf(file: Blob, name: string): Promise<PDFDocumentProxy> {
  worker ??= PDFWorker.create({
    port: new Worker(new URL('./pdf.worker', import.meta.url), { type: 'module' }),
  });
  const folder = (path: string): string => new URL(`pdf/${path}/`, document.baseURI).href;
  const data = await file.arrayBuffer();
  const task = getDocument({
    data,
    worker,
    isEvalSupported: false,
    cMapUrl: folder('cmaps'),
    standardFontDataUrl: folder('standard_fonts'),
    wasmUrl: folder('wasm'),
  });
  return task.promise.catch(async (error: Error) => {
    await task.destroy();
    if (error.name === 'PasswordException')
      throw new Error(`“${name}” is protected by a password. Save a copy without one, and add that.`);
    throw new Error(`“${name}” is damaged, or is not a PDF (${error.message.replace(/\.$/, '')}).`);
  });
}
