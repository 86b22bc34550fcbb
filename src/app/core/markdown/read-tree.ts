import type { Literal, Nodes, Parent, Root } from 'mdast';
import { fromMarkdown, type CompileContext, type Extension, type Token } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { extraSyntax, type KnownLabels } from './syntax';

/** A character that was written as an escape or an entity. */
export interface Spelled extends Literal {
  type: 'spelled';
  as: string;
}

interface Stretch<Type extends string> extends Literal {
  type: Type;
}

declare module 'mdast' {
  interface PhrasingContentMap {
    spelled: Spelled;
    delimiter: Stretch<'delimiter'>;
    verbatim: Stretch<'verbatim'>;
  }
  interface BlockContentMap {
    verbatimBlock: Stretch<'verbatimBlock'>;
  }
  interface RootContentMap {
    spelled: Spelled;
    delimiter: Stretch<'delimiter'>;
    verbatim: Stretch<'verbatim'>;
    verbatimBlock: Stretch<'verbatimBlock'>;
  }
  interface DefinitionData {
    source?: string;
  }
}

/** The library's own handlers fill in the value, and close the node. */
function enterSpelled(this: CompileContext, token: Token): undefined {
  const written = this.sliceSerialize(token);
  const position = { start: token.start, end: token.end };
  const node: Spelled = {
    type: 'spelled',
    value: '',
    as: written.startsWith('\\') ? '\\' : written,
    position,
  };
  (this.stack.at(-1) as Parent).children.push(node);
  this.stack.push(node);
}

function enterStretch(this: CompileContext, token: Token): undefined {
  this.enter({ type: token.type, value: this.sliceSerialize(token) } as Nodes, token);
}

function exitStretch(this: CompileContext, token: Token): undefined {
  this.exit(token);
}

const keepingSource: Extension = {
  enter: {
    characterEscape: enterSpelled,
    characterReference: enterSpelled,
    delimiter: enterStretch,
    verbatim: enterStretch,
    verbatimBlock: enterStretch,
    definition(token) {
      this.enter(
        { type: 'definition', identifier: '', url: '', data: { source: this.sliceSerialize(token) } },
        token,
      );
    },
  },
  exit: { delimiter: exitStretch, verbatim: exitStretch, verbatimBlock: exitStretch },
};

const GFM = gfm({ singleTilde: false });
// GFM's second search for addresses would link even those that the author had escaped.
const HANDLERS = [...gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })), keepingSource];

export function readTree(source: string, known?: KnownLabels): Root {
  return fromMarkdown(source, { extensions: [GFM, extraSyntax(source, known)], mdastExtensions: HANDLERS });
}

export function startOf(node: Nodes | undefined): number {
  return node?.position?.start.offset ?? 0;
}

export function endOf(node: Nodes | undefined): number {
  return node?.position?.end.offset ?? 0;
}
