import type { Node } from 'prosemirror-model';
import type * as Y from 'yjs';
import { textNameOf } from '../canvas/box';
import { boxesOf } from '../canvas/sheet-maps';
import { readProperties, type Property } from '../markdown/properties';
import { messagesIn } from '../notebook/chat';
import { threadsOf } from '../notebook/comments';
import { documentIn, textsOf } from '../notebook/page-content';
import { addressesOf } from '../text/model/addresses';
import { decodePath, parseAttachmentUrl, type AttachmentRef } from '../text/model/attachment-url';
import { nodes } from '../text/model/schema';
import { proseOf, tagsIn } from '../text/model/tags';
import { partsOfValue } from '../text/model/value-links';
import { parseWikiTarget } from '../text/model/wiki-target';

/** Where something is on its page. */
export interface Spot {
  /** The name of a Y.Text, and a block's position in it. */
  readonly text?: string;
  readonly position?: number;
  readonly thread?: string;
}

export interface Passage extends Spot {
  readonly words: string;
  /** The file that the words are from, where they are not on the page itself. */
  readonly file?: string;
  /** Set on an open task. */
  readonly task?: true;
  /** What its links name, and the address that each was given. */
  readonly links?: readonly (readonly [name: string, url: string])[];
}

export interface PageFacts {
  readonly passages: Passage[];
  readonly tags: string[];
  readonly properties: Property[];
}

/** The text of each page of a PDF. */
export type PdfReader = (file: AttachmentRef) => Promise<readonly string[]>;

export async function factsOf(page: Y.Doc, readPdf: PdfReader): Promise<PageFacts> {
  const facts: PageFacts = { passages: [], tags: [], properties: [] };
  const pdfs = new Map<string, AttachmentRef & Spot>();
  for (const text of textsOf(page)) {
    documentIn(page, text).descendants((block, position, parent, index) => {
      if (!block.isTextblock) return true;
      const properties = block.type === nodes.front_matter ? propertiesIn(block.textContent) : [];
      facts.properties.push(...properties);
      facts.passages.push(...properties.map((property) => ({ ...passageOf(property), text, position })));
      // What the form cannot show is found in the YAML.
      if (properties.length && properties.every(({ value }) => value !== null)) return false;
      const urls = block.children.flatMap((child): string[] =>
        child.type === nodes.wiki_link ? [child.attrs['url']] : addressesOf(child),
      );
      const files = urls.flatMap((url) => parseAttachmentUrl(url) ?? []);
      const shown = block.textBetween(0, block.content.size);
      const captions = block.children.flatMap(({ type, attrs }): string[] =>
        type === nodes.image && attrs['title'] ? [attrs['title']] : [],
      );
      const words = [
        shown,
        ...captions,
        ...files.map(({ name }) => name).filter((name) => !shown.includes(name)),
      ]
        .join(' ')
        .trim();
      const links = block.children.flatMap(linksOf);
      const task = !index && parent?.attrs['checked'] === false;
      if (words)
        facts.passages.push({ words, text, position, ...(task && { task }), ...(links.length && { links }) });
      for (const file of files)
        if (/\.pdf$/i.test(file.name)) pdfs.set(file.hash, { ...file, text, position });
      for (const { name } of tagsIn(proseOf(block))) facts.tags.push(name);
      return false;
    });
  }
  for (const { id: thread, comments } of threadsOf(page))
    for (const { body } of comments) facts.passages.push({ words: body, thread });
  for (const { id: thread, body } of messagesIn(page)) facts.passages.push({ words: body, thread });
  for (const { name, hash, ...spot } of pdfs.values())
    for (const words of await readPdf({ name, hash })) facts.passages.push({ ...spot, words, file: name });
  for (const { id, pdf } of boxesOf(page)) {
    const file = pdf && parseAttachmentUrl(pdf.src);
    if (file)
      facts.passages.push({
        text: textNameOf(id),
        file: file.name,
        words: `${(await readPdf(file))[pdf.page - 1] ?? ''} ${file.name}`,
      });
  }
  return { ...facts, tags: [...new Set([...tagsAmong(facts.properties), ...facts.tags])] };
}

function linksOf(node: Node): [string, string][] {
  if (node.type === nodes.wiki_link) return [[parseWikiTarget(node.attrs['target']).page, node.attrs['url']]];
  return addressesOf(node).flatMap(linksTo);
}

function linksTo(url: string): [string, string][] {
  if (url.startsWith('page:')) return [['', url]];
  return URL.canParse(url) ? [] : [[decodePath(url).replace(/^(\.*\/)+|#.*/g, ''), '']];
}

function passageOf({ name, value }: Property): Passage {
  const parts = partsOfValue([value ?? ''].flat().join(', '));
  const links = parts.flatMap(({ target, href }): [string, string][] =>
    target ? [[parseWikiTarget(target).page, '']] : href ? linksTo(href) : [],
  );
  return { words: `${name}: ${parts.map(({ text }) => text).join('')}`, ...(links.length && { links }) };
}

function propertiesIn(yaml: string): Property[] {
  try {
    return readProperties(yaml);
  } catch {
    // Broken YAML is still found as text, and its page says what is wrong with it.
    return [];
  }
}

function tagsAmong(properties: readonly Property[]): string[] {
  return properties
    .filter(({ name }) => /^tags?$/i.test(name))
    .flatMap(({ value }) =>
      Array.isArray(value) ? (value as string[]) : String(value ?? '').split(/[\s,]+/),
    )
    .map((tag) => tag.replace(/^#/, ''))
    .filter(Boolean);
}
