import { parseHtml } from '../../html/element';
import { readHtml } from '../../html/read-html';
import { readMarkdown } from '../../markdown/read-markdown';
import { pageUrl } from '../../text/model/addresses';
import type { InputFile } from '../bundle/bundle';
import type { Content, DraftNode } from '../bundle/draft';
import { extensionIn, folderOf, stemOf } from '../bundle/file-names';
import { bytesOf, inputOf, type Budget } from '../files/input';
import { frontMatter, losses } from './documents';
import type { Folder } from './folder';

interface Item {
  readonly title: string;
  readonly body: string;
  readonly fields: Partial<Record<string, string>>;
}

const TYPES = { note: '1', folder: '2', resource: '4', tag: '5', tagging: '6' };
const BLOCK = 512;

/** A `.jex` is a plain tar. */
async function tarEntries(archive: Blob, budget: Budget): Promise<InputFile[]> {
  const entries: InputFile[] = [];
  for (let offset = 0; ;) {
    const header = String.fromCharCode(
      ...new Uint8Array(await archive.slice(offset, offset + BLOCK).arrayBuffer()),
    );
    if (header.length === BLOCK && header.startsWith('\0') && offset) return entries;
    const size = parseInt(header.slice(124, 136), 8);
    if (!header.startsWith('ustar', 257) || !(offset + BLOCK + size <= archive.size) || size < 0)
      throw new Error('It is cut short, or is not a Joplin export.');
    const entry = inputOf(
      header.slice(0, 100).replace(/\0.*/s, '').replace(/^\.\//, ''),
      archive.slice(offset + BLOCK, offset + BLOCK + size),
    );
    budget.take(entry);
    if ('0\0'.includes(header.charAt(156))) entries.push(entry);
    offset += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
}

/** A title, a blank line, the body, a blank line, and then lines of `name: value`. */
function itemOf(text: string): Item {
  const lines = text.replace(/\r\n/g, '\n').trimEnd().split('\n');
  const gap = lines.lastIndexOf('');
  const fields = lines
    .slice(gap + 1)
    .map((line): [string, string] => [
      line.slice(0, line.indexOf(':')),
      line.slice(line.indexOf(':') + 1).trim(),
    ]);
  return {
    title: gap < 0 ? '' : (lines[0] ?? ''),
    body: lines.slice(2, Math.max(2, gap)).join('\n'),
    fields: Object.fromEntries(fields),
  };
}

export async function addJoplinNotes(file: InputFile, folder: Folder, budget: Budget): Promise<void> {
  const { draft } = folder;
  const entries = await tarEntries(await file.open(), budget);
  const items = new Map<string, Item>();
  for (const entry of entries.filter(({ path }) => /^\w+\.md$/.test(path)))
    items.set(stemOf(entry.path), itemOf(await (await entry.open()).text()));
  const ofType = (type: string): [string, Item][] =>
    [...items].filter(([, { fields }]) => fields['type_'] === type);
  const urls = new Map<string, string>();
  for (const entry of entries.filter(({ path }) => path.startsWith('resources/'))) {
    const title = items.get(stemOf(entry.path))?.title.replace(/[\\/]/g, ' ') || stemOf(entry.path);
    const ending = extensionIn(entry.path);
    urls.set(
      stemOf(entry.path),
      await draft.attach(
        await bytesOf(entry),
        !ending || extensionIn(title) === ending ? title : `${title}.${ending}`,
      ),
    );
  }

  const sections = new Map<string, DraftNode | null>();
  const sectionFor = (id = ''): DraftNode | null => {
    const item = items.get(id);
    if (item?.fields['type_'] !== TYPES.folder) return folder.parentFor(folderOf(file.path));
    // Null first, so that folders which hold each other come to an end.
    if (!sections.has(id))
      sections.set(id, null).set(id, draft.addSection(sectionFor(item.fields['parent_id']), item.title));
    return sections.get(id) ?? null;
  };
  const tags = new Map<string | undefined, string[]>();
  for (const [, { fields }] of ofType(TYPES.tagging))
    tags.set(fields['note_id'], [
      ...(tags.get(fields['note_id']) ?? []),
      items.get(fields['tag_id'] ?? '')?.title ?? '',
    ]);
  for (const [id] of ofType(TYPES.folder)) sectionFor(id);
  if (!ofType(TYPES.note).length) throw new Error('It has no notes in it.');

  for (const [id, { title, body, fields }] of ofType(TYPES.note).sort(([, a], [, b]) =>
    a.title.localeCompare(b.title),
  )) {
    const where = `${file.path} › ${title || id}`;
    const own = (url: string): string | undefined => {
      const [, target = '', heading = ''] = /^:\/(\w{32})(#.*)?/.exec(url) ?? [];
      return urls.has(target)
        ? `${urls.get(target)}${urls.get(target)?.startsWith('page:') ? heading : ''}`
        : undefined;
    };
    const read = async (): Promise<Content> => {
      if (fields['encryption_applied'] === '1')
        throw new Error('It is encrypted. Unlock it in Joplin and export again.');
      // Joplin writes an image that has been resized as HTML.
      const markdown = body.replace(
        /<img\b[^>]*\bsrc="(:\/\w{32})"[^>]*>/g,
        (tag, src: string) => `![${/width="(\d+)"/.exec(tag)?.[1]?.replace(/^/, '|') ?? ''}](${src})`,
      );
      const blocks =
        fields['markup_language'] === '2'
          ? readHtml(parseHtml(body), losses(folder, where))
          : readMarkdown(markdown).children;
      const properties = frontMatter({
        tags: tags.get(id),
        created: fields['user_created_time'] ?? fields['created_time'],
        updated: fields['user_updated_time'] ?? fields['updated_time'],
        author: fields['author'],
        'source-url': fields['source_url'],
        done: fields['is_todo'] === '1' ? !!Number(fields['todo_completed']) : undefined,
        due: Number(fields['todo_due']) ? new Date(Number(fields['todo_due'])).toISOString() : undefined,
      });
      return { blocks: await folder.linked([...properties, ...blocks], where, own) };
    };
    const original = async (): Promise<{ name: string; bytes: Uint8Array }> => ({
      name: 'note.md',
      bytes: new TextEncoder().encode(body || fields['encryption_cipher_text']),
    });
    urls.set(
      id,
      pageUrl(draft.addPage(sectionFor(fields['parent_id']), title, { where, read, original }).id),
    );
  }
}
