import { parseArgs } from 'node:util';
import type { Location } from '../server/storage/store';

/** By flag: what it takes (nothing, for a switch), what it means, and its default. */
export type Flags<Name extends string> = Record<
  Name,
  readonly [value: string, meaning: string, fallback?: string]
>;

export const STORE_FLAGS = {
  data: ['DIR', 'the folder for SQLite and blobs', 'twinleaf-data'],
  'database-url': ['URL', 'PostgreSQL, instead of that folder'],
} as const;

function variableFor(flag: string): string {
  return `${flag.endsWith('-url') ? '' : 'TWINLEAF_'}${flag.toUpperCase().replaceAll('-', '_')}`;
}

/** A flag wins over its environment variable. Null if help was asked for, and has been printed. */
export function settingsFrom<Name extends string>(
  args: string[],
  usage: string,
  flags: Flags<Name>,
): { values: Record<Name, string>; positionals: string[] } | null {
  const entries = Object.entries(flags) as [Name, Flags<Name>[Name]][];
  const options = Object.fromEntries(
    entries.map(([name, [value]]) => [name, { type: value ? 'string' : 'boolean' } as const]),
  );
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: usage.includes('OUTPUT'),
    options: { ...options, help: { type: 'boolean', short: 'h' } },
  });
  const given = values as Partial<Record<string, string | boolean>>;
  if (given['help']) {
    const lines = entries.map(
      ([name, [value, meaning, fallback]]) =>
        `  ${`--${name} ${value}`.padEnd(21)}${meaning}${fallback ? ` (${fallback})` : ''}\n${' '.repeat(23)}${variableFor(name)}`,
    );
    console.log(
      `${usage}\n\nEach flag can also be given as the environment variable below it.\n\n${lines.join('\n')}`,
    );
    return null;
  }
  const read = ([name, [, , fallback = '']]: (typeof entries)[number]): [Name, string] => [
    name,
    String(given[name] ?? (process.env[variableFor(name)] || fallback)),
  ];
  return { values: Object.fromEntries(entries.map(read)) as Record<Name, string>, positionals };
}

export function locationIn(values: Record<keyof typeof STORE_FLAGS, string>): Location {
  return { data: values.data, databaseUrl: values['database-url'] || undefined };
}
