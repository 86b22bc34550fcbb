import { readProperties, type PropertyValue } from '../markdown/properties';
import type { PageRow } from './lookups';
import { fold } from './words';

export const COLUMN_TYPES = ['text', 'number', 'date', 'checkbox', 'choice'] as const;
export const TITLE = 'Page';

export interface Column {
  readonly name: string;
  readonly type: (typeof COLUMN_TYPES)[number];
}

/** The YAML of a `pages` block. */
export interface TableSettings {
  /** `#` and a tag, or a section's ID. Empty for the section that the block is in. */
  readonly from: string;
  readonly view: string;
  readonly group: string;
  /** A column's name, after `-` for falling order. */
  readonly sort: string;
  readonly filter: string;
  /** Each is `name:type`. */
  readonly columns: readonly string[];
}

/** Throws if the YAML is broken. */
export function settingsIn(yaml: string): TableSettings {
  const given = new Map(readProperties(yaml).map(({ name, value }) => [name, value]));
  const text = (name: string): string => String(given.get(name) ?? '');
  const columns = [given.get('columns') || []].flat().map(String);
  return {
    from: text('from'),
    view: text('view'),
    group: text('group'),
    sort: text('sort'),
    filter: text('filter'),
    columns,
  };
}

export function valueIn(row: PageRow, column: string): PropertyValue {
  return column === TITLE ? row.title : (row.properties.find(({ name }) => name === column)?.value ?? '');
}

/** Those that the block declares, and then every other property that a page has, typed by its values. */
export function columnsOf({ columns }: TableSettings, rows: readonly PageRow[]): Column[] {
  const declared = columns.map((column): Column => {
    const [, name = column, type] = /^(.*):(\w+)$/.exec(column) ?? [];
    return { name, type: COLUMN_TYPES.find((known) => known === type) ?? 'text' };
  });
  const names = new Set(
    rows.flatMap(({ properties }) => properties.flatMap(({ name, value }) => (value === null ? [] : name))),
  );
  const found = [...names]
    .filter((name) => name !== TITLE && !declared.some((column) => column.name === name))
    .map((name): Column => {
      const values = rows.map((row) => valueIn(row, name)).filter((value) => value !== '');
      return {
        name,
        type:
          (['checkbox', 'number', 'date'] as const).find(
            (type) => values.length && values.every((value) => fitsType(value, type)),
          ) ?? 'text',
      };
    });
  return [...declared, ...found];
}

export function fitsType(value: PropertyValue, type: Column['type']): boolean {
  if (value === '' || type === 'text') return true;
  if (type === 'choice') return !Array.isArray(value);
  return type === 'date'
    ? /^\d{4}-\d\d-\d\d$/.test(String(value))
    : typeof value === (type === 'number' ? 'number' : 'boolean');
}

const { compare } = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

function order(a: PropertyValue, b: PropertyValue): number {
  const [x, y] = [a, b].map((value) =>
    value === '' || typeof value === 'boolean' ? NaN : Number(value),
  ) as [number, number];
  return Number.isNaN(x - y) ? compare(String(a), String(b)) : x - y;
}

/** A filter is conditions between commas: `name = value` with `=`, `!=`, `<` or `>`, or words that a row must hold. */
export function arranged(rows: readonly PageRow[], { filter, sort }: TableSettings): PageRow[] {
  const tests = filter.split(',').map((condition): ((row: PageRow) => boolean) => {
    const [, name, sign, wanted = ''] = /^(.+?)\s*(!=|[=<>])\s*(.*)$/.exec(condition.trim()) ?? [];
    if (!name)
      return (row) =>
        fold([row.title, ...row.properties.map(({ value }) => value)].join(' ')).includes(
          fold(condition.trim()),
        );
    return (row) => {
      const values = [
        valueIn(row, row.properties.find((each) => fold(each.name) === fold(name))?.name ?? name),
      ].flat();
      if (sign === '<' || sign === '>')
        return values.some((value) => value !== '' && order(value, wanted) * (sign === '<' ? -1 : 1) > 0);
      return (
        values.some((value) => !order(value, wanted) || (value === '' && wanted === 'false')) ===
        (sign === '=')
      );
    };
  });
  const [column, direction] = sort.startsWith('-') ? [sort.slice(1), -1] : [sort, 1];
  const isEmpty = (row: PageRow): number => Number(valueIn(row, column) === '');
  return rows
    .filter((row) => tests.every((test) => test(row)))
    .sort((a, b) => isEmpty(a) - isEmpty(b) || direction * order(valueIn(a, column), valueIn(b, column)));
}
