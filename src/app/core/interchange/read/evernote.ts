import { md5 } from '@noble/hashes/legacy';
import { toHexString } from 'lib0/buffer';
import type { Node } from 'prosemirror-model';
import { fromBase64 } from '../../bytes/base64';
import { attribute, parseHtml, style, textIn, type HtmlElement } from '../../html/element';
import { codeBlock, readHtml } from '../../html/read-html';
import { sourceBlock } from '../../markdown/read-blocks';
import { pageUrl } from '../../text/model/addresses';
import { extensionOf, isShown } from '../../text/model/attachment-url';
import { marks, nodes, schema } from '../../text/model/schema';
import { looseName } from '../../text/model/wiki-target';
import type { InputFile } from '../bundle/bundle';
import type { Content, DraftNode } from '../bundle/draft';
import { extensionIn, folderOf, stemOf } from '../bundle/file-names';
import { frontMatter, losses } from './documents';
import { childrenNamed, childText, notesIn, type XmlElement } from './enex-notes';
import type { Folder } from './folder';

interface Resource {
  readonly name: string;
  readonly url: string;
  placed: boolean;
}

const DETAILS = [
  'author',
  'source-url',
  'subject-date',
  'place-name',
  'latitude',
  'longitude',
  'reminder-time',
  'reminder-done-time',
];
const NOTE_LINK = /^(evernote:|https:\/\/(www|share)\.evernote\.com\/(shard|l|note)\/)/;

/** A file is an Evernote notebook, and becomes a section. Throws at a fault in it, with the notes before that added. */
export async function addEvernoteNotes(file: InputFile, folder: Folder): Promise<void> {
  const { draft } = folder;
  let section: DraftNode | undefined;
  for await (const note of notesIn(file)) {
    const title = childText(note, 'title');
    const where = `${file.path} › ${title || 'Untitled'}`;
    const resources = await resourcesOf(note, folder, where);
    const original = async (): Promise<{ name: string; bytes: Uint8Array }> => ({
      name: 'note.html',
      bytes: new TextEncoder().encode(childText(note, 'content')),
    });
    section ??= draft.addSection(folder.parentFor(folderOf(file.path)), stemOf(file.path));
    const page = draft.addPage(section, title, {
      where,
      original,
      read: () => contentOf(note, resources, folder, where),
    });
    if (!folder.titled.has(looseName(title))) folder.titled.set(looseName(title), page);
  }
  if (!section) throw new Error('It has no notes in it.');
}

/** By the MD5 that a note's text names them with. Their data is let go of here. */
async function resourcesOf(
  note: XmlElement,
  { draft }: Folder,
  where: string,
): Promise<Map<string, Resource>> {
  const resources = new Map<string, Resource>();
  for (const resource of childrenNamed(note, 'resource')) {
    const given =
      childText(childrenNamed(resource, 'resource-attributes')[0], 'file-name').replace(/[\\/]/g, ' ') ||
      'attachment';
    const known = extensionOf(childText(resource, 'mime'));
    const name =
      known === 'bin' || isShown(given) || extensionIn(given) === known ? given : `${given}.${known}`;
    try {
      const bytes = fromBase64(childText(resource, 'data').replace(/\s+/g, ''));
      resources.set(toHexString(md5(bytes)), { name, url: await draft.attach(bytes, name), placed: false });
    } catch (error) {
      // The note itself still comes over.
      draft.remark(where, `Left out: the attachment “${name}”. ${(error as Error).message}`);
    }
    if (childText(resource, 'recognition'))
      draft.remark(where, 'Left out: the words that Evernote had recognised in its images.');
    resource.children.length = 0;
  }
  return resources;
}

function nodeFor({ name, url }: Resource, width = 0): Node {
  return isShown(name)
    ? nodes.image.create({ src: url, alt: stemOf(name), width })
    : schema.text(name, [marks.link.create({ href: url })]);
}

function dateOf(stamp: string): string {
  return stamp.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5:$6Z');
}

function taskList(tasks: readonly XmlElement[]): Node[] {
  const items = tasks
    .toSorted((a, b) => (childText(a, 'sortWeight') < childText(b, 'sortWeight') ? -1 : 1))
    .map((task) => {
      const dates = {
        due: childText(task, 'dueDate'),
        reminder: childText(childrenNamed(task, 'reminder')[0], 'reminderDate'),
      };
      const extras = Object.entries(dates).map(
        ([what, stamp]) => stamp && `(${what} ${dateOf(stamp).slice(0, 10)})`,
      );
      const text = [childText(task, 'title'), ...extras, childText(task, 'taskFlag') === 'true' && '⚑']
        .filter(Boolean)
        .join(' ');
      return nodes.item.create(
        { checked: childText(task, 'taskStatus') === 'completed' },
        sourceBlock(nodes.paragraph, text),
      );
    });
  return items.length ? [nodes.bullet_list.create(null, items)] : [];
}

async function contentOf(
  note: XmlElement,
  resources: Map<string, Resource>,
  folder: Folder,
  where: string,
): Promise<Content> {
  const remark = (what: string): void => folder.draft.remark(where, what);
  const tasks = new Set(childrenNamed(note, 'task'));
  const links = new Map<string, string>();
  const special = (element: HtmlElement): Node[] | undefined => {
    const href = attribute(element, 'href') ?? '';
    if (NOTE_LINK.test(href)) {
      // An export does not give its notes' IDs, so a link is known only by its text.
      const page = folder.titled.get(looseName(textIn(element)));
      if (page) links.set(href, pageUrl(page.id));
      else remark(`The link “${textIn(element)}” still leads to Evernote: no imported note has that title.`);
    }
    if (style(element, '--en-codeblock') || style(element, '-en-codeblock')) return [codeBlock(element)];
    if (style(element, '--en-task-group'))
      return taskList(
        [...tasks].filter(
          (task) =>
            childText(task, 'taskGroupNoteLevelID').toLowerCase() === style(element, '--en-id') &&
            tasks.delete(task),
        ),
      );
    if (element.tagName === 'en-crypt') {
      remark('Its encrypted part is kept as ciphertext. Decrypt it in Evernote and export again to read it.');
      return [
        sourceBlock(
          nodes.code_block,
          `Encrypted in Evernote. Hint: ${attribute(element, 'hint') ?? 'none'}\n${textIn(element)}`,
        ),
      ];
    }
    if (element.tagName !== 'en-media') return undefined;
    const resource = resources.get(attribute(element, 'hash')?.toLowerCase() ?? '');
    if (!resource) return (remark('An attachment that it shows is not in the export.'), []);
    resource.placed = true;
    return [nodeFor(resource, Math.min(9999, parseInt(attribute(element, 'width') ?? '') || 0))];
  };
  // It is XML, where any element may close itself. HTML would take that for an opening.
  const html = childText(note, 'content')
    .replace(
      /<en-todo\b([^>]*?)\/?>/g,
      (_all, rest: string) => `<input type="checkbox"${/checked="true"/.test(rest) ? ' checked' : ''}>`,
    )
    .replace(/<(?!br\b)([\w-]+)([^<>]*)\/>/g, '<$1$2></$1>');
  const body = readHtml(parseHtml(html), { ...losses(folder, where), special });
  const details = childrenNamed(note, 'note-attributes')[0];
  const properties = frontMatter({
    tags: childrenNamed(note, 'tag').map(({ text }) => text.trim()),
    created: dateOf(childText(note, 'created')),
    updated: dateOf(childText(note, 'updated')),
    ...Object.fromEntries(DETAILS.map((name) => [name, dateOf(childText(details, name))])),
  });
  const unplaced = [...resources.values()]
    .filter(({ placed }) => !placed)
    .map((resource) => nodes.paragraph.create(null, nodeFor(resource)));
  const blocks = [...properties, ...body, ...taskList([...tasks]), ...unplaced];
  return {
    blocks: await folder.linked(
      blocks.length > properties.length ? blocks : [...blocks, nodes.paragraph.create()],
      where,
      (url) => links.get(url),
    ),
  };
}
