import { ChangeDetectionStrategy, Component, computed, input, linkedSignal, signal } from '@angular/core';
import type { EditorView } from 'prosemirror-view';
import { switchMap } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import { randomId } from '../../core/bytes/ids';
import { type PropertyValue } from '../../core/markdown/properties';
import { setProperty as setSetting } from '../../core/markdown/property-edits';
import { Outline } from '../../core/notebook/outline';
import type { PageRow, TagCount } from '../../core/search/lookups';
import { setProperty } from '../../core/search/page-edits';
import {
  arranged,
  COLUMN_TYPES,
  columnsOf,
  settingsIn,
  TITLE,
  valueIn,
  type Column,
  type TableSettings,
} from '../../core/search/page-table';
import { OUTLINE } from '../../core/storage/document-key';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Tool } from '../../widgets/tool';
import type { EditorContext } from '../context/context';
import { PropertyField } from './property-field';

const ROWS_AT_A_TIME = 50;

/** The pages of a section or a tag, as a table or a board. Its settings are the YAML of its block. */
@Component({
  selector: 'tl-page-table',
  imports: [Icon, PropertyField, Tool],
  templateUrl: './page-table.html',
  styleUrl: './page-table.scss',
  host: { role: 'group', 'aria-label': 'Page table' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageTable {
  readonly block = input.required<{
    context: EditorContext;
    view: EditorView;
    position: () => number | undefined;
  }>();
  readonly yaml = input('');

  private readonly context = computed(() => this.block().context);
  private readonly parsed = computed(() => {
    try {
      return { settings: settingsIn(this.yaml()), error: '' };
    } catch (error) {
      // Shown above the table.
      return { settings: settingsIn(''), error: messageOf(error) };
    }
  });
  protected readonly error = computed(() => this.parsed().error);
  /** A reader can change these too, for themselves. */
  protected readonly settings = linkedSignal(() => this.parsed().settings);
  private readonly outline = follow<Outline | null>(() => {
    const { workspace, key } = this.context();
    return workspace.documents
      .open({ ...key, document: OUTLINE })
      .pipe(switchMap(({ doc }) => Outline.of(doc).changes$));
  }, null);
  private readonly tags = follow<TagCount[]>(
    () => this.context().workspace.index.watch((index) => index.tags(this.context().key.notebook)),
    [],
  );
  protected readonly from = computed(
    () =>
      this.settings().from ||
      (this.outline()
        ?.tree.pathTo(this.context().key.document)
        .findLast(({ kind }) => kind === 'section')?.id ??
        ''),
  );
  protected readonly sources = computed(() => {
    const outline = this.outline();
    const sections = Array.from(
      outline?.tree.walk(null, ({ kind }) => kind === 'section') ?? [],
      ({ node }) => node,
    ).filter(({ kind }) => kind === 'section');
    const tags = new Set([
      ...this.tags().map(({ name }) => `#${name}`),
      ...(this.from().startsWith('#') ? [this.from()] : []),
    ]);
    return [
      ...sections.map(({ id }) => ({ from: id, label: outline?.labelOf(id) })),
      ...Array.from(tags, (from) => ({ from, label: from })),
    ];
  });
  private readonly all = follow<PageRow[]>(() => {
    const [{ workspace, key }, from] = [this.context(), this.from()];
    return workspace.index.watch(async (index) =>
      (await index.rows(key.notebook, from)).filter(({ page }) => page !== key.document),
    );
  }, []);

  protected readonly id = randomId();
  protected readonly valueIn = valueIn;
  protected readonly shown = signal(ROWS_AT_A_TIME);
  protected readonly rows = computed(() => arranged(this.all(), this.settings()));
  protected readonly columns = computed(() => columnsOf(this.settings(), this.all()));
  protected readonly headings = computed(() => [TITLE, ...this.columns().map(({ name }) => name)]);
  protected readonly group = computed(() => {
    const columns = this.columns();
    return (
      columns.find(({ name }) => name === this.settings().group) ??
      columns.find(({ type }) => type === 'choice') ??
      columns.find(({ name, type }) => type === 'text' && name !== 'tags') ??
      columns[0]
    );
  });
  protected readonly lanes = computed(() => {
    const { name = '', type } = this.group() ?? {};
    const values = type === 'checkbox' ? ['', 'true', 'false'] : ['', ...this.choicesOf(name)];
    return values.map((value) => ({
      value,
      rows: this.rows().filter((row) => String(valueIn(row, name)) === value),
    }));
  });
  protected dragged: PageRow | null = null;

  protected get editable(): boolean {
    return this.block().view.editable;
  }

  protected choicesOf(column: string): string[] {
    return [...new Set(this.all().map((row) => String(valueIn(row, column))))].filter(Boolean).sort();
  }

  protected set<Name extends keyof TableSettings>(name: Name, value: TableSettings[Name]): void {
    const { view, position } = this.block();
    const at = position();
    this.settings.update((settings) => ({ ...settings, [name]: value }));
    if (at !== undefined && this.editable && !this.error())
      view.dispatch(setSetting(view.state.tr, at, name, value || undefined));
  }

  protected edit({ page, kind }: PageRow, column: string, value: PropertyValue): void {
    const { workspace, key } = this.context();
    if (kind === 'page') setProperty(workspace, { ...key, document: page }, column, value);
  }

  protected drop(lane: { value: string; rows: readonly PageRow[] }): void {
    const { name = '', type } = this.group() ?? {};
    const value =
      type === 'checkbox' ? lane.value === 'true' : lane.rows[0] ? valueIn(lane.rows[0], name) : lane.value;
    if (this.dragged) this.edit(this.dragged, name, value);
    this.dragged = null;
  }

  protected async addPage(): Promise<void> {
    const { workspace, key, dialogs } = this.context();
    const title = await dialogs.ask({ heading: 'Add a page', label: 'Title', action: 'Add' });
    if (title !== null)
      workspace.bus.dispatch({
        type: 'node.create',
        notebook: key.notebook,
        node: randomId(),
        kind: 'page',
        title,
        to: { parent: this.from(), index: Infinity },
      });
  }

  protected addColumn(event: Event): void {
    const { dialogs, menus } = this.context();
    const add = async (type: Column['type']): Promise<void> => {
      const name = await dialogs.ask({
        heading: `Add a ${type} column`,
        label: 'Name',
        action: 'Add',
        note: 'The name of a column that is here changes its type.',
      });
      if (name)
        this.set('columns', [
          ...this.settings().columns.filter((column) => !column.startsWith(`${name}:`)),
          `${name}:${type}`,
        ]);
    };
    menus.open(event, [
      COLUMN_TYPES.map((type) => ({
        label: type.charAt(0).toUpperCase() + type.slice(1),
        run: () => void add(type),
      })),
    ]);
  }
}
