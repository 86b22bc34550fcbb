import { setIfUndefined } from 'lib0/map';
import type { Mark, Node } from 'prosemirror-model';
import * as v from 'valibot';
import { randomId } from '../../bytes/ids';
import type { Layout } from '../../canvas/box';
import type { SheetEdit } from '../../canvas/sheet-edits';
import { BlockBuilder, container } from '../../html/block-builder';
import { sourceBlock } from '../../markdown/read-blocks';
import { isFields } from '../../text/flat/tokens';
import { checkNesting } from '../../text/model/limits';
import { marks, nodes, schema } from '../../text/model/schema';
import type { Content, DraftNode } from '../bundle/draft';
import { LIMITS } from '../files/input';
import { Finite, shaped } from '../files/json';
import type { Folder } from './folder';
import { boxEdit } from './sheet-parts';

const Words = v.nullish(v.string(), '');
const Keys = v.optional(v.array(v.string()), []);

const FileSchema = v.object({
  content: v.object({
    notebook: v.object({
      name: Words,
      strings: v.object({
        workingTree: v.string(),
        head: Words,
        branches: v.optional(v.record(v.string(), v.string()), {}),
      }),
    }),
    trees: v.optional(
      v.record(v.string(), v.object({ name: Words, strings: v.object({ children: Keys, pages: Keys }) })),
      {},
    ),
    pages: v.optional(
      v.record(v.string(), v.object({ title: Words, uuid: Words, strings: v.object({ boxes: Keys }) })),
      {},
    ),
    boxes: v.optional(
      v.record(
        v.string(),
        v.object({
          uuid: Words,
          x: Finite,
          y: Finite,
          width: Finite,
          height: Finite,
          state: Words,
          pmDoc: v.unknown(),
        }),
      ),
      {},
    ),
    commits: v.optional(
      v.record(
        v.string(),
        v.object({
          timestamp: v.optional(v.union([v.string(), v.number()]), 0),
          strings: v.object({ rootCategory: v.string(), previous: Words }),
        }),
      ),
      {},
    ),
    tags: v.optional(
      v.record(
        v.string(),
        v.object({ name: Words, description: Words, strings: v.object({ target: Words }) }),
      ),
      {},
    ),
  }),
});

interface JsonNode {
  readonly type?: string;
  readonly text?: string;
  readonly attrs?: Partial<Record<string, string | number | null>>;
  readonly marks?: readonly JsonNode[];
  readonly content?: readonly JsonNode[];
}

const LAYOUTS = new Map<string, Layout>([
  ['both', 'split'],
  ['markdown', 'source'],
]);

export function isDoubleNote(json: unknown): boolean {
  return (
    isFields(json) && isFields(json['metadata']) && 'exportVersion' in json['metadata'] && 'content' in json
  );
}

export type DoubleNote = v.InferOutput<typeof FileSchema>['content'];

export function doubleNoteIn(json: unknown): DoubleNote {
  const { exportVersion, exportType } = (json as { metadata: Record<string, unknown> }).metadata;
  if (exportVersion !== 1 || exportType !== 'flat') {
    throw new Error(
      `It is a DoubleNote export of the type “${String(exportType)}”, version ${String(exportVersion)}. Only “flat”, version 1, can be read.`,
    );
  }
  return shaped(FileSchema, json, 'a DoubleNote export').content;
}

/** Adds one version of a notebook. `ids` gives a section, a page or a box the same ID in every version. */
export function addDoubleNoteTree(
  { notebook, trees, pages, boxes }: DoubleNote,
  root: string,
  path: string,
  folder: Folder,
  ids: Map<string, string>,
): void {
  const { draft } = folder;
  const taken = new Set<string>();
  const idFor = (key: string): string =>
    taken.has(key) ? idFor(`${key}+`) : (taken.add(key), setIfUndefined(ids, key, randomId));
  const lookUp = <T>(table: Record<string, T>, key: string, where: string, what: string): T[] => {
    if (!Object.hasOwn(table, key)) draft.remark(where, `A ${what} that it names is not in the file.`);
    return Object.hasOwn(table, key) ? [table[key] as T] : [];
  };
  let count = 0;
  const visit = (key: string, above: DraftNode | null, depth: number): void => {
    if (depth > LIMITS.folders || ++count > LIMITS.files)
      throw new Error('Its sections hold each other, or are nested beyond the limit.');
    for (const tree of lookUp(trees, key, path, 'section')) {
      const section =
        depth || tree.strings.pages.length
          ? draft.addSection(
              above,
              depth ? tree.name : notebook.name,
              idFor(`section ${above?.id} ${depth && tree.name}`),
            )
          : null;
      for (const page of tree.strings.pages.flatMap((each) => lookUp(pages, each, path, 'page'))) {
        if (++count > LIMITS.files) throw new Error('It has more pages than the limit.');
        const where = `${path} › ${page.title}`;
        const id = idFor(`page ${page.uuid || page.title}`);
        const own = page.strings.boxes.flatMap((each) => lookUp(boxes, each, where, 'box'));
        const read = async (): Promise<Content> => {
          const edits: SheetEdit[] = [];
          for (const { state, pmDoc, uuid, ...frame } of own.filter((box) => box.pmDoc !== 'box-empty')) {
            const blocks = blocksOf(
              (typeof pmDoc === 'string' ? JSON.parse(pmDoc) : pmDoc) as JsonNode,
              0,
              (type) => draft.remark(where, `Of a “${type}” only the text is kept.`),
            );
            const edit = boxEdit(
              { ...frame, layout: LAYOUTS.get(state) ?? 'rich' },
              await folder.linked(blocks, where),
            );
            edits.push({ ...edit, id: idFor(`box ${id} ${uuid}`) } as SheetEdit);
          }
          return { edits };
        };
        draft.addPage(
          section,
          page.title,
          {
            where,
            read,
            original: async () => ({
              name: 'boxes.json',
              bytes: new TextEncoder().encode(JSON.stringify(own)),
            }),
          },
          id,
        );
      }
      for (const child of tree.strings.children) visit(child, depth ? section : above, depth + 1);
    }
  };
  visit(root, null, 0);
}

function blocksOf(parent: JsonNode, depth: number, unknown: (type: string) => void): Node[] {
  checkNesting(depth / 2);
  const into = new BlockBuilder();
  for (const node of parent.content ?? []) {
    const { type = '', attrs = {} } = node;
    const inner = (): Node[] => blocksOf(node, depth + 1, unknown);
    const inline = (): readonly Node[] => (node.content ?? []).flatMap((child) => inlineOf(child, unknown));
    const items = (): Node[] =>
      (node.content ?? [{}]).map((item) => container(nodes.item, null, blocksOf(item, depth + 2, unknown)));
    if (type === 'paragraph') into.add(nodes.paragraph.create(null, inline()));
    else if (type === 'heading')
      into.add(
        nodes.heading.create(
          { level: Math.min(6, Math.max(1, Math.round(Number(attrs['level'])) || 1)) },
          inline(),
        ),
      );
    else if (type === 'code_block')
      into.add(sourceBlock(nodes.code_block, (node.content ?? []).map(({ text }) => text).join('')));
    else if (type === 'blockquote') into.add(container(nodes.quote, null, inner()));
    else if (type === 'horizontal_rule') into.add(nodes.rule.create());
    else if (type === 'bullet_list') into.add(nodes.bullet_list.create(null, items()));
    else if (type === 'ordered_list')
      into.add(nodes.ordered_list.create({ start: Number(attrs['order'] ?? 1) }, items()));
    else for (const each of node.content ? (unknown(type), inner()) : inlineOf(node, unknown)) into.add(each);
  }
  return into.finish();
}

function inlineOf(
  { type = '', text, attrs = {}, marks: given = [], content }: JsonNode,
  unknown: (type: string) => void,
): Node[] {
  const set = given.reduce((all: readonly Mark[], { type: name = '', attrs: own = {} }) => {
    const mark = new Map([
      ['em', marks.italic],
      ['strong', marks.bold],
      ['code', marks.code],
      ['link', marks.link],
    ]).get(name);
    if (!mark) unknown(name);
    return (
      mark?.create({ href: String(own['href'] ?? ''), title: String(own['title'] ?? '') }).addToSet(all) ??
      all
    );
  }, []);
  if (type === 'text') return text ? [schema.text(text, set)] : [];
  if (type === 'hard_break') return [nodes.line_break.create()];
  if (type === 'image')
    return [
      nodes.image.create(
        {
          src: String(attrs['src'] ?? ''),
          alt: String(attrs['alt'] ?? ''),
          title: String(attrs['title'] ?? ''),
        },
        null,
        set,
      ),
    ];
  unknown(type);
  return (content ?? []).flatMap((child) => inlineOf(child, unknown));
}
