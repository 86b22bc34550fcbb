import type * as Y from 'yjs';
import { toBase64 } from '../../bytes/base64';
import { rectOfBox, textNameOf } from '../../canvas/box';
import { around, grown, heightOf, widthOf } from '../../canvas/geometry';
import { inkElement, svgOf } from '../../canvas/ink-svg';
import { paintOf } from '../../canvas/palette';
import { byDepth, Sheet } from '../../canvas/sheet';
import { htmlFile, renderedHtml } from '../../html/html-file';
import { escapeHtml, slugOf, tag } from '../../html/write-html';
import { PAGE_TEXT } from '../../notebook/block-page';
import { threadsOf } from '../../notebook/comments';
import { contentOf, documentIn } from '../../notebook/page-content';
import { addressesOf, parsePageUrl } from '../../text/model/addresses';
import { encodePath, mediaTypeOf, parseAttachmentUrl } from '../../text/model/attachment-url';
import { nodes } from '../../text/model/schema';
import { parseWikiTarget } from '../../text/model/wiki-target';
import { documentOfBundle, type Bundle, type OnProgress, type OutputFile } from '../bundle/bundle';
import { relativePath } from '../bundle/file-names';
import { Plan } from './plan';

/** A larger attachment lies beside its page, which a browser could not open with it inside. */
const MOST_INLINED_BYTES = 30e6;

export function webPlan(bundle: Bundle, root: string | null): Plan {
  return new Plan(bundle, root, () => '.html');
}

/** One file for each page, with its styles, pictures and attachments inside it. */
export async function* webFiles(plan: Plan, onProgress: OnProgress): AsyncGenerator<OutputFile> {
  let done = 0;
  for (const [id, path] of plan.paths) {
    const doc = documentOfBundle(plan.bundle, id);
    const inlined = await inlinedFiles(doc, plan);
    const address = (url: string): string | undefined => {
      const target = inlined.has(url) ? undefined : plan.pathOf(url, path);
      const heading = parsePageUrl(url)?.heading;
      return target
        ? encodePath(relativePath(path, target)) + (heading ? `#${heading}` : '')
        : inlined.get(url);
    };
    const wikiAddress = (attrs: Record<string, string>): string | undefined => {
      const { page, heading } = parseWikiTarget(attrs['target'] ?? '');
      const base = page ? address(plan.urlOfWikiLink(attrs)) : '';
      return base === undefined
        ? undefined
        : base + (heading && !base.startsWith('data:') ? `#${slugOf(heading)}` : '');
    };
    const htmlOf = (text: string): string => renderedHtml(documentIn(doc, text), { address, wikiAddress });
    const title = plan.outline.labelOf(id);
    const body =
      plan.outline.tree.get(id)?.kind === 'canvas' ? canvasHtml(doc, htmlOf, address) : htmlOf(PAGE_TEXT);
    if (Sheet.of(doc).boxes.some(({ pdf }) => pdf))
      plan.remarks.push({
        where: path,
        what: 'Its PDF pages are shown as links. The page’s own menu exports them with the ink.',
      });
    yield {
      path,
      content: htmlFile(
        title,
        [tag('header', {}, tag('h1', {}, escapeHtml(title))), body, commentsHtml(doc)].join('\n'),
      ),
    };
    yield* plan.takeFiles();
    onProgress(++done / plan.paths.size);
  }
}

async function inlinedFiles(doc: Y.Doc, plan: Plan): Promise<Map<string, string>> {
  const urls = new Set<string>();
  contentOf(doc).descendants((node) =>
    (node.type === nodes.wiki_link ? [plan.urlOfWikiLink(node.attrs)] : addressesOf(node)).forEach((url) =>
      urls.add(url),
    ),
  );
  const inlined = new Map<string, string>();
  for (const url of urls) {
    const { hash = '', name = '' } = parseAttachmentUrl(url) ?? {};
    const blob = plan.bundle.blobs.get(hash);
    if (blob && blob.size <= MOST_INLINED_BYTES)
      inlined.set(
        url,
        `data:${mediaTypeOf(name)};base64,${toBase64(new Uint8Array(await blob.arrayBuffer()))}`,
      );
  }
  return inlined;
}

function canvasHtml(
  doc: Y.Doc,
  htmlOf: (text: string) => string,
  address: (url: string) => string | undefined,
): string {
  const { boxes, strokes } = Sheet.of(doc);
  const content = around([
    ...strokes.values(),
    ...boxes.map((box) => rectOfBox(box, Math.max(box.height, 200))),
  ]);
  if (!content) return '';
  const area = grown(content, 20);
  const shown = boxes.map(({ id, x, y, width, height, scale, colour, pdf }) => {
    const place = `left: ${x - area.minX}px; top: ${y - area.minY}px; width: ${width}px; min-height: ${height}px; scale: ${scale}; color: ${paintOf(colour)}`;
    const inner = pdf
      ? tag(
          'a',
          { href: address(pdf.src) },
          escapeHtml(`${parseAttachmentUrl(pdf.src)?.name}, page ${pdf.page}`),
        )
      : htmlOf(textNameOf(id));
    return tag('div', { class: 'box', style: place }, inner);
  });
  const ink = svgOf(area, [...strokes.values()].sort(byDepth).map(inkElement));
  return tag(
    'div',
    { class: 'sheet', style: `width: ${widthOf(area)}px; height: ${heightOf(area)}px` },
    [...shown, ink].join('\n'),
  );
}

function commentsHtml(doc: Y.Doc): string {
  const threads = threadsOf(doc).map(({ quote, comments }) => {
    const replies = comments.map(({ name, body }) =>
      tag('p', {}, `${tag('strong', {}, escapeHtml(name))} ${escapeHtml(body)}`),
    );
    return tag('blockquote', {}, escapeHtml(quote)) + replies.join('');
  });
  return threads.length ? tag('aside', {}, tag('h2', {}, 'Comments') + threads.join('\n')) : '';
}
