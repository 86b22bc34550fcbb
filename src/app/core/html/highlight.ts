import { common, createLowlight } from 'lowlight';

export interface HighlightedRange {
  readonly from: number;
  readonly to: number;
  readonly className: string;
}

/** Longer code is shown plain, because it is highlighted anew after every key. */
const LONGEST = 50_000;
const lowlight = createLowlight(common);

type Tree = ReturnType<typeof lowlight.highlight>['children'];

/** In order, and not overlapping. */
export function highlightedRanges(code: string, language: string): HighlightedRange[] {
  if (!lowlight.registered(language) || code.length > LONGEST) return [];
  const ranges: HighlightedRange[] = [];
  let offset = 0;
  const visit = (children: Tree, className: string): void => {
    for (const child of children) {
      if (child.type === 'element') visit(child.children, String([child.properties['className']].flat()[0]));
      if (child.type !== 'text') continue;
      if (className) ranges.push({ from: offset, to: offset + child.value.length, className });
      offset += child.value.length;
    }
  };
  visit(lowlight.highlight(language, code).children, '');
  return ranges;
}
