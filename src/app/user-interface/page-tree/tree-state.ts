import { computed, effect, inject, Injectable, linkedSignal, signal, untracked } from '@angular/core';
import type { OutlineNode } from '../../core/notebook/outline-tree';
import { Workspace } from '../../core/workspace';
import { Place } from '../place/place';

export interface TreeRow {
  readonly node: OutlineNode;
  readonly depth: number;
  readonly index: number;
  readonly siblings: number;
  /** Null when there is nothing inside. */
  readonly expanded: boolean | null;
}

/** How the current notebook's tree is shown: what is folded, where the keyboard is, what is being renamed. */
@Injectable({ providedIn: 'root' })
export class TreeState {
  private readonly workspace = inject(Workspace);
  private readonly place = inject(Place);
  private readonly collapsed = linkedSignal(
    () => new Set(this.workspace.views.of(this.place.notebook() ?? '').collapsed),
  );

  readonly cursor = linkedSignal(() => this.place.page());
  readonly renaming = signal<string | null>(null);

  readonly rows = computed((): TreeRow[] => {
    const tree = this.place.tree();
    const collapsed = this.collapsed();
    if (!tree) return [];
    return Array.from(
      tree.walk(null, ({ id }) => !collapsed.has(id)),
      (step) => ({
        ...step,
        siblings: tree.childrenOf(step.node.parent).length,
        expanded: tree.childrenOf(step.node.id).length ? !collapsed.has(step.node.id) : null,
      }),
    );
  });

  constructor() {
    const known = computed(() => this.place.tree()?.get(this.place.page())?.id);
    effect(() => {
      const page = known();
      if (page) untracked(() => this.reveal(page));
    });
  }

  setExpanded(ids: readonly string[], expanded: boolean): void {
    const notebook = this.place.notebook();
    const before = [...this.collapsed()];
    const collapsed = expanded ? before.filter((id) => !ids.includes(id)) : [...new Set([...before, ...ids])];
    if (!notebook || collapsed.length === before.length) return;
    this.collapsed.set(new Set(collapsed));
    this.workspace.bus.dispatch({ type: 'view.change', notebook, values: { collapsed } });
  }

  reveal(id: string): void {
    const path = this.place.tree()?.pathTo(id) ?? [];
    this.setExpanded(
      path.slice(0, -1).map((node) => node.id),
      true,
    );
    this.cursor.set(id);
  }
}
