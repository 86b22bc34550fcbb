import type { Node } from 'prosemirror-model';
import { container } from '../../html/block-builder';
import { descendants, find, hasClass, parseHtml, textIn, type HtmlElement } from '../../html/element';
import { readHtml } from '../../html/read-html';
import { readMarkdown } from '../../markdown/read-markdown';
import { pageUrl } from '../../text/model/addresses';
import { mapNodes } from '../../text/model/map-nodes';
import { nodes } from '../../text/model/schema';
import type { InputFile } from '../bundle/bundle';
import type { Content, DraftNode } from '../bundle/draft';
import { extensionIn, folderOf, joinPath, stemOf } from '../bundle/file-names';
import { csvBlocks, losses } from './documents';
import type { Folder } from './folder';

const ID = /\s?([0-9a-f]{32})(_all)?$/;

export function isNotionPage({ path }: InputFile): boolean {
  return / [0-9a-f]{32}(_all)?\.(md|html|csv)$/i.test(path);
}

export function withoutNotionId(name: string): string {
  return name.replace(ID, '') || 'Untitled';
}

/** A page's sub-pages, and a database's rows, lie in a folder that has its name. */
export async function addNotionPages(folder: Folder): Promise<void> {
  const byId = new Map<string, DraftNode>();
  const own = (url: string): string | undefined => {
    const page = byId.get(
      /^https:\/\/(?:www\.)?notion\.so\/.*?([0-9a-f]{32})(?:[?#]|$)/.exec(url)?.[1] ?? '',
    );
    return page && pageUrl(page.id);
  };
  const rows = new Map<DraftNode | null, DraftNode[]>();
  // Parents first. A database comes as all its rows and as its view, and the former stands for both.
  const rank = ({ path }: InputFile): number =>
    4 * path.split('/').length + (/_all\.csv$/i.test(path) ? 0 : 1);
  for (const file of folder.files.filter(isNotionPage).sort((a, b) => rank(a) - rank(b))) {
    const [kind, stem] = [extensionIn(file.path), stemOf(file.path).replace(/_all$/, '')];
    const id = stem.slice(-32);
    const twin = kind === 'csv' && byId.get(id);
    if (twin && folder.files.some(({ path }) => path === file.path.replace(/\.csv$/i, '_all.csv'))) {
      folder.standFor(file, twin);
      continue;
    }
    const read = async (): Promise<Content> => {
      const text = await folder.textOf(file);
      if (kind === 'csv') return { blocks: csvBlocks(text, rowLinks(rows.get(page) ?? [])) };
      return {
        blocks: await folder.linked(
          kind === 'md' ? markdownBody(text) : htmlBody(text, folder, file.path),
          file.path,
          own,
        ),
      };
    };
    // File names are cut short and lose their punctuation. If the file is unreadable, reading the page says so.
    const title = kind === 'csv' ? '' : await folder.textOf(file).then(titleIn, () => '');
    const page: DraftNode = folder.addPage(file, read, title || withoutNotionId(stem));
    byId.set(id, page);
    if (!rows.get(page.parent)?.push(page)) rows.set(page.parent, [page]);
    for (const name of [stem, withoutNotionId(stem)])
      folder.nestUnder(joinPath(folderOf(file.path), name), page);
  }
  for (const file of folder.files.filter(({ path }) => /(^|\/)index\.html$/.test(path))) {
    if (!(await folder.textOf(file)).includes('Workspace identifier')) continue;
    folder.used.add(file);
    folder.draft.remark(
      file.path,
      'Left out: it is Notion’s own list of the export, which the tree of pages replaces.',
    );
  }
}

function titleIn(text: string): string {
  if (text.startsWith('# ')) return text.slice(2, text.indexOf('\n') >>> 0).trim();
  return textIn(parseHtml(/<title>.*?<\/title>/s.exec(text)?.[0] ?? '')).trim();
}

function rowLinks(pages: readonly DraftNode[]): (title: string) => string | undefined {
  const left = [...pages];
  return (title) => {
    const at = left.findIndex((page) => page.title === title);
    return at < 0 ? undefined : pageUrl(left.splice(at, 1)[0]?.id ?? '');
  };
}

function markdownBody(text: string): readonly Node[] {
  const callouts = text
    .replace(/^# .*\n*/, '')
    .replace(/^( *)<aside>\n+([^]*?)\s*<\/aside>$/gm, (_all, indent: string, inner: string) =>
      `[!note]\n${inner}`.replace(new RegExp(`^(?:${indent})?`, 'gm'), `${indent}> `),
    );
  return readMarkdown(callouts).children;
}

function htmlBody(html: string, folder: Folder, path: string): readonly Node[] {
  const root = parseHtml(html);
  for (const element of descendants(root)) {
    if (hasClass(element, 'checkbox')) {
      const checked = hasClass(element, 'checkbox-on') ? [{ name: 'checked', value: '' }] : [];
      Object.assign(element, { tagName: 'input', attrs: [{ name: 'type', value: 'checkbox' }, ...checked] });
    }
    if (hasClass(element, 'toggle')) element.tagName = 'div';
  }
  const special = (element: HtmlElement, blocksIn: (element: HtmlElement) => Node[]): Node[] | undefined => {
    const isIcon = element.tagName === 'svg' || (element.tagName === 'img' && hasClass(element, 'icon'));
    if (hasClass(element, 'page-title') || isIcon || ['script', 'link'].includes(element.tagName)) return [];
    if (hasClass(element, 'table_of_contents-link'))
      return textIn(element) ? [nodes.wiki_link.create({ target: `#${textIn(element)}` })] : [];
    if (!hasClass(element, 'callout')) return undefined;
    for (const each of [element, ...descendants(element)])
      each.attrs = each.attrs.filter(({ name, value }) => name !== 'style' || !value.includes('pre-wrap'));
    const icon = find(element, (each) => hasClass(each, 'icon'));
    const blocks = blocksIn(element);
    return [
      container(nodes.callout, null, icon && textIn(icon) ? blocks : [nodes.paragraph.create(), ...blocks]),
    ];
  };
  return mapNodes(
    nodes.doc.create(null, readHtml(root, { ...losses(folder, path), special })),
    withListsJoined,
  ).children;
}

/** Notion writes each item as a list of its own. */
function withListsJoined(node: Node): Node {
  const joined: Node[] = [];
  for (const child of node.children) {
    const last = joined.at(-1);
    if (last?.type === child.type && child.firstChild?.type === nodes.item)
      joined.splice(-1, 1, last.copy(last.content.append(child.content)));
    else joined.push(child);
  }
  return joined.length < node.childCount ? node.type.create(node.attrs, joined) : node;
}
