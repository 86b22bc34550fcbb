import { Schema, type MarkType, type NodeType } from 'prosemirror-model';
import { blockSpecs } from './block-specs';
import { inlineSpecs } from './inline-specs';
import { markSpecs } from './mark-specs';

// Attributes such as a list's `marker` record how Markdown spelled something, so that it is given back that
// way. The rules in `parseDOM` serve only what a browser itself puts into the editor; pasted and imported
// HTML is read by `html/read-html.ts`.

const nodeSpecs = { ...blockSpecs, ...inlineSpecs };

export const schema = new Schema({ nodes: nodeSpecs, marks: markSpecs });
export const nodes: Readonly<Record<keyof typeof nodeSpecs, NodeType>> = schema.nodes;
export const marks: Readonly<Record<keyof typeof markSpecs, MarkType>> = schema.marks;
