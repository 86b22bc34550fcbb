import type { Property } from '../markdown/properties';
import { TEMPLATES } from '../notebook/fixed-nodes';
import { parsePageUrl } from '../text/model/addresses';
import type { Hit, Listed, PageName } from './corpus';
import { Indexer, type Shelf } from './indexer';
import type { Passage } from './page-facts';
import { isWithinTag } from './query';
import { fold } from './words';

export interface Mention extends PageName {
  readonly passages: readonly Passage[];
}

export interface PageRow extends PageName {
  readonly properties: readonly Property[];
}

export interface TagCount {
  readonly name: string;
  readonly pages: number;
}

/** The questions that the app asks of its index. */
export class Lookups extends Indexer {
  /** Where each link leads, for as long as its outline stands. */
  private readonly targets = new WeakMap<Shelf, Map<string, string | undefined>>();

  search(typed: string, here: string | null): Hit[] {
    return this.corpus.search(typed, here);
  }

  /** Of pages given as `notebook/page`, those that exist. */
  named(keys: readonly string[]): PageName[] {
    return keys.flatMap((key) => this.corpus.get(key)?.name ?? []);
  }

  backlinks(notebook: string, page: string): Mention[] {
    const shelf = this.shelves.get(notebook);
    if (!shelf) return [];
    const targets = this.targets.get(shelf) ?? new Map<string, string | undefined>();
    this.targets.set(shelf, targets);
    const leadsHere = ([name, url]: readonly [string, string]): boolean => {
      if (!targets.has(url + name))
        targets.set(
          url + name,
          name || url ? parsePageUrl(shelf.outline.resolve(name, url) ?? '')?.page : undefined,
        );
      return targets.get(url + name) === page;
    };
    return mentions(
      this.pagesOf(notebook).filter(({ name }) => name.page !== page),
      ({ links }) => !!links?.some(leadsHere),
    );
  }

  /** In every notebook, templates aside. */
  openTasks(): Mention[] {
    return mentions(
      [...this.shelves.keys()].flatMap((notebook) =>
        this.pagesOf(notebook).filter((each) => !this.isUnder(each, TEMPLATES)),
      ),
      ({ task }) => !!task,
    );
  }

  /** Sorted, each after its parent, which counts the pages of those below it too. */
  tags(notebook: string): TagCount[] {
    const counts = new Map<string, TagCount>();
    for (const { entry } of this.pagesOf(notebook)) {
      const withParents = entry.tags.flatMap((tag) =>
        tag.split('/').map((_, depth, steps) => steps.slice(0, depth + 1).join('/')),
      );
      for (const [key, name] of new Map(withParents.map((tag) => [fold(tag).replaceAll('/', '\0'), tag])))
        counts.set(key, { name: counts.get(key)?.name ?? name, pages: (counts.get(key)?.pages ?? 0) + 1 });
    }
    return [...counts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, count]) => count);
  }

  /** The other names that pages give themselves in their properties. */
  aliases(notebook: string): { alias: string; page: string }[] {
    return this.pagesOf(notebook).flatMap(({ name: { page }, entry }) =>
      entry.properties
        .filter(({ name }) => /^alias(es)?$/i.test(name))
        .flatMap(({ value }) => (Array.isArray(value) ? (value as string[]) : String(value ?? '').split(',')))
        .flatMap((alias) => (alias.trim() ? { alias: alias.trim(), page } : [])),
    );
  }

  /** `from` is `#` and a tag, or a section's ID. */
  rows(notebook: string, from: string): PageRow[] {
    const fits = (listed: Listed): boolean =>
      from.startsWith('#')
        ? listed.entry.tags.some((tag) => isWithinTag(tag, from.slice(1)))
        : this.isUnder(listed, from);
    return this.pagesOf(notebook)
      .filter(fits)
      .map(({ name, entry }) => ({ ...name, properties: entry.properties }));
  }

  private pagesOf(notebook: string): Listed[] {
    return [...(this.shelves.get(notebook)?.names.keys() ?? [])].flatMap(
      (page) => this.corpus.get(`${notebook}/${page}`) ?? [],
    );
  }

  private isUnder({ name }: Listed, section: string): boolean {
    return !!this.shelves
      .get(name.notebook)
      ?.outline.tree.pathTo(name.page)
      .some(({ id }) => id === section);
  }
}

function mentions(pages: readonly Listed[], wanted: (passage: Passage) => boolean): Mention[] {
  return pages.flatMap(({ name, entry }) =>
    entry.passages.some(wanted) ? { ...name, passages: entry.passages.filter(wanted) } : [],
  );
}
