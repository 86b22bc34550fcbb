import type { EditorView } from 'prosemirror-view';

/** Units, from the first to the last. */
export type Run = readonly [first: number, last: number];

/** Hides the elements outside some runs. They stay in the DOM, and a margin stands in for them. */
export class LeftOut {
  private hidden = new Set<HTMLElement>();
  private afterGaps: readonly HTMLElement[] = [];

  constructor(private readonly view: EditorView) {}

  /** Whether the editor has replaced an element that held a gap open. */
  get isBroken(): boolean {
    return this.afterGaps.some(({ isConnected }) => !isConnected);
  }

  /** Where an element begins. A row has its gap inside it. */
  static topOf(element?: HTMLElement): number {
    const gap = element?.matches('tr[data-after-gap]')
      ? parseInt(element.style.getPropertyValue('--gap'))
      : 0;
    return (element?.getBoundingClientRect().top ?? 0) + gap;
  }

  /**
   * With no runs, all is shown. ProseMirror takes any change to its elements for typing, so it is not let see this one.
   * Its own way, a decoration, costs time for each block at each key, and `:nth-child` restyles every block.
   */
  allBut(runs: readonly Run[], elements: readonly HTMLElement[], tops: readonly number[]): void {
    const { domObserver } = this.view as EditorView & { domObserver: Record<'stop' | 'start', () => void> };
    const hidden = new Set(
      runs.length ? elements.filter((_, at) => !runs.some(([first, last]) => first <= at && at <= last)) : [],
    );
    domObserver.stop();
    if (this.hidden.size) holdColumns(elements.filter((each) => isHeader(each) && !this.hidden.has(each)));
    for (const element of this.hidden) if (!hidden.has(element)) element.removeAttribute('data-away');
    for (const element of hidden) element.toggleAttribute('data-away', true);
    for (const element of this.afterGaps)
      for (const name of ['data-after-gap', 'value']) element.removeAttribute(name);
    this.hidden = hidden;
    this.afterGaps = runs.slice(1).map(([first], index) => {
      const element = elements[first] as HTMLElement;
      const gap = (tops[first] ?? 0) - (tops[(runs[index]?.[1] ?? 0) + 1] ?? 0);
      element.toggleAttribute('data-after-gap', true);
      element.style.setProperty('--gap', `${Math.round(gap)}px`);
      // Hidden items are not counted.
      const list = element.parentElement;
      if (list instanceof HTMLOListElement)
        element.setAttribute('value', `${list.start + [...list.children].indexOf(element)}`);
      return element;
    });
    domObserver.start();
  }
}

const isHeader = (element: HTMLElement): boolean =>
  element.tagName === 'TR' && !element.previousElementSibling;

/** A column is as wide as the rows that are laid out need. It is kept from narrowing again as they come and go. */
function holdColumns(headers: readonly HTMLElement[]): void {
  const widths = headers.flatMap(({ children }) =>
    [...children].map((cell) => [cell as HTMLElement, cell.getBoundingClientRect().width] as const),
  );
  for (const [cell, width] of widths) cell.style.setProperty('--held', `${Math.floor(width)}px`);
}
