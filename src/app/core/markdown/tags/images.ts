import type { Attrs, Node } from 'prosemirror-model';
import { attribute, find, parseHtml, type HtmlElement } from '../../html/element';
import { tag } from '../../html/write-html';
import { nodes } from '../../text/model/schema';

const elementOf = (source: string): HtmlElement | undefined =>
  find(parseHtml(source), ({ tagName }) => tagName === 'img');

function attributesOf(element: HtmlElement): Attrs {
  const [src = '', alt = '', title = '', width = ''] = ['src', 'alt', 'title', 'width'].map((name) =>
    attribute(element, name),
  );
  return { src, alt, title, width: Number(/^\d{1,4}(?=(px)?$)/.exec(width)?.[0] ?? 0) };
}

/** For a text that is one `<img>` with an address. */
export function imageFromTag(source: string): Node | null {
  const element = /^<img\s[^<>\n]*>$/i.test(source) ? elementOf(source) : undefined;
  return element && attribute(element, 'src')
    ? nodes.image.create({ ...attributesOf(element), tag: source })
    : null;
}

/** The tag that an image was read from, with what has changed since. */
export function imageTag({ attrs }: Node): string {
  const element = imageFromTag(attrs['tag']) && elementOf(attrs['tag']);
  const read = element ? attributesOf(element) : { src: '', alt: '', title: '', width: 0 };
  const changed = Object.keys(read).filter((name) => read[name] !== attrs[name]);
  if (element && !changed.length) return attrs['tag'];
  const kept = (element?.attrs ?? []).filter(({ name }) => /^[\w-]+$/.test(name));
  return tag('img', {
    ...Object.fromEntries(kept.map(({ name, value }) => [name, value])),
    ...Object.fromEntries(changed.map((name) => [name, attrs[name] || null])),
  }).replaceAll('\n', '&#10;');
}
