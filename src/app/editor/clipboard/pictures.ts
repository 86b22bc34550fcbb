import type { Node } from 'prosemirror-model';
import type { EditorView } from 'prosemirror-view';
import { tag, type HtmlOptions } from '../../core/html/write-html';
import { parseAttachmentUrl } from '../../core/text/model/attachment-url';
import { element } from '../../widgets/dom';
import { OWN_ATTRIBUTE } from './media-types';

// Other apps cannot follow an `attachment:` address, and copying cannot wait for a file. So they get what is drawn.

/** Encoding holds the page up. Pictures past this many pixels in one copy are given as their descriptions. */
const MOST_PIXELS = 40e6;

function canvasOf(image: HTMLImageElement): HTMLCanvasElement {
  const canvas = element('canvas', { width: image.naturalWidth, height: image.naturalHeight });
  canvas.getContext('2d')?.drawImage(image, 0, 0);
  return canvas;
}

/** The notebook's pictures in the selection. `lone` is set where nothing else is selected. */
export function picturesIn(view: EditorView): { addresses: HtmlOptions; lone?: HTMLImageElement } {
  const { doc, selection } = view.state;
  const [found, leaves] = [new Map<string, HTMLImageElement>(), [] as Node[]];
  for (const { $from, $to } of selection.ranges)
    doc.nodesBetween($from.pos, $to.pos, (node, position) => {
      if (node.isLeaf) leaves.push(node);
      const image =
        node.isInline &&
        !node.isText &&
        (view.nodeDOM(position) as Element | null)?.querySelector(':scope > img');
      if (image instanceof HTMLImageElement && image.naturalWidth && /^(blob|data):/.test(image.src))
        found.set(node.attrs['src'] ?? node.attrs['target'], image);
    });
  let pixels = 0;
  const inlined = (key = ''): string | undefined => {
    const image = found.get(key);
    if (!image || pixels > MOST_PIXELS) return undefined;
    pixels += image.naturalWidth * image.naturalHeight;
    const isPhoto = /\.jpe?g\b/i.test(parseAttachmentUrl(key)?.name ?? key);
    return canvasOf(image).toDataURL(isPhoto ? 'image/jpeg' : 'image/png');
  };
  return {
    addresses: { address: inlined, wikiAddress: ({ target }) => inlined(target) },
    lone: leaves.length === 1 ? [...found.values()][0] : undefined,
  };
}

/** Chat and paint programs want a PNG. Writing one replaces the whole clipboard, so our own form goes in the HTML. */
export function copyPicture(image: HTMLImageElement, html: string, own: string): void {
  if (!navigator.clipboard?.write) return;
  const png = new Promise<Blob>((resolve, reject) =>
    canvasOf(image).toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture is too large.')))),
  );
  const marked = new Blob([tag('span', { [OWN_ATTRIBUTE]: encodeURIComponent(own) }, html)], {
    type: 'text/html',
  });
  // If this is refused, the clipboard keeps the HTML that has the picture in it.
  navigator.clipboard
    .write([new ClipboardItem({ 'image/png': png, 'text/html': marked })])
    .catch(() => undefined);
}
