import { wikiLabel } from './wiki-target';

/** A stretch of a property's value. A wiki link has a `target`, and another link an `href`. */
export interface ValuePart {
  readonly text: string;
  readonly target?: string;
  readonly href?: string;
}

const LINK = /!?\[\[([^[\]]+)\]\]|\[([^[\]]+)\]\(([^\s()]+)\)|https?:\/\/\S*[^\s.,;]/g;

export function partsOfValue(value: string): ValuePart[] {
  const parts: ValuePart[] = [];
  let end = 0;
  for (const { 0: whole, 1: target, 2: text = whole, 3: href = whole, index } of value.matchAll(LINK)) {
    parts.push(
      { text: value.slice(end, index) },
      target ? { text: wikiLabel(target), target } : { text, href },
    );
    end = index + whole.length;
  }
  return [...parts, { text: value.slice(end) }].filter(({ text }) => text);
}
