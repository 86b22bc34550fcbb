import { checkNesting } from '../text/model/limits';

const OPENERS = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])[ \t](?![-*\s]*$)))+/gm;

/** Refuses quotes and lists that are nested too deeply before the parser, which is slow on them, has to. */
export function guardNesting(source: string): void {
  const indents: number[] = [];
  for (const [openers] of source.matchAll(OPENERS)) {
    const indent = openers.search(/\S/);
    while ((indents.at(-1) ?? -1) >= indent) indents.pop();
    checkNesting(indents.length + (openers.match(/[-+*.)>]/g)?.length ?? 0));
    indents.push(indent);
  }
}
