import * as v from 'valibot';
import { LAYOUTS } from '../../canvas/box';
import { PAPERS } from '../../canvas/sheet';
import { NIBS } from '../../canvas/stroke';
import { hashOf } from '../../text/model/attachment-url';
import { Finite } from './json';

// docs/formats.md describes this file.

export const FORMAT = 'twinleaf-notebook';
export const FORMAT_VERSION = 1;

const Id = v.pipe(v.string(), v.regex(/^[0-9a-z]{8,64}$/));
const Words = v.optional(v.string(), '');
const place = {
  id: Id,
  parent: v.nullish(Id, null),
  order: Words,
  title: Words,
  trashed: v.optional(v.boolean(), false),
};
const stored = { state: v.optional(v.string()), checksum: v.optional(v.string()) };

const StrokeSchema = v.object({
  nib: v.picklist(NIBS),
  colour: Words,
  fill: Words,
  width: Finite,
  points: v.array(v.tuple([Finite, Finite, Finite])),
});

const ThreadSchema = v.object({
  box: v.optional(v.string()),
  quote: Words,
  resolved: v.optional(v.boolean(), false),
  comments: v.array(v.object({ author: Words, name: Words, time: Finite, body: v.string() })),
});

export const NotebookFileSchema = v.object({
  notebook: v.object({ id: v.nullish(v.string(), null), name: v.string(), ...stored }),
  trees: v.array(v.object(place)),
  pages: v.array(
    v.object({
      ...place,
      kind: v.optional(v.picklist(['page', 'canvas']), 'page'),
      markdown: Words,
      paper: v.optional(v.picklist(PAPERS), 'plain'),
      ink: v.optional(v.array(StrokeSchema), []),
      threads: v.optional(v.array(ThreadSchema), []),
      ...stored,
    }),
  ),
  boxes: v.array(
    v.object({
      ...{
        id: v.string(),
        page: Id,
        x: Finite,
        y: Finite,
        width: Finite,
        height: v.optional(Finite, 0),
        scale: v.optional(Finite, 1),
      },
      colour: Words,
      layout: v.optional(v.picklist(LAYOUTS), 'rich'),
      pdf: v.nullish(v.object({ src: v.string(), page: Finite }), null),
      markdown: Words,
    }),
  ),
  chat: v.optional(v.string()),
  history: v.optional(
    v.object({
      documents: v.record(v.pipe(v.string(), v.regex(/^[0-9a-z]{1,64}\/[0-9a-z]{1,64}$/)), v.string()),
      objects: v.array(v.string()),
    }),
  ),
  attachments: v.optional(
    v.array(
      v.object({
        name: v.string(),
        paths: v.optional(v.array(v.string())),
        data: v.optional(v.string()),
        file: v.optional(v.string()),
      }),
    ),
    [],
  ),
});

export type NotebookFile = v.InferOutput<typeof NotebookFileSchema>;
export type PageEntry = NotebookFile['pages'][number];
export type BoxEntry = NotebookFile['boxes'][number];

/** Of the fields that people can read, in an order of our own, so that reformatting the file does not change it. */
function checksumOf(value: unknown): Promise<string> {
  const sorted = (key: string, each: unknown): unknown =>
    key === 'state' || key === 'checksum'
      ? undefined
      : each && typeof each === 'object' && !Array.isArray(each)
        ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
        : each;
  return hashOf(new TextEncoder().encode(JSON.stringify(value, sorted)));
}

export function pageChecksum(
  { markdown, paper, ink, threads }: PageEntry,
  boxes: readonly BoxEntry[],
): Promise<string> {
  return checksumOf([markdown, paper, ink, threads, boxes]);
}

export function outlineChecksum({
  notebook,
  trees,
  pages,
}: Omit<NotebookFile, 'boxes' | 'attachments'>): Promise<string> {
  return checksumOf([
    notebook.name,
    trees,
    pages.map(({ id, parent, order, title, trashed, kind }) => [id, parent, order, title, trashed, kind]),
  ]);
}
