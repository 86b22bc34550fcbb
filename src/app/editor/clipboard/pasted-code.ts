/** By VS Code's name, that of a fence. */
const FENCE_NAMES: Readonly<Record<string, string>> = {
  shellscript: 'bash',
  javascriptreact: 'jsx',
  typescriptreact: 'tsx',
  jsonc: 'json',
  dockercompose: 'yaml',
};
const PROSE = /^(?:markdown|mdx|plaintext)$/;

const YAML_KEY = /^\s*(?:- )?[a-z_][\w./-]*:(?: |$)/;
const PYTHON =
  /^\s*(?:def \w+\(|class \w+(?:\(.*\))?:$|import [\w.]+(?: as \w+)?$|from [\w.]+ import |(?:el)?if .*:$|for \w.* in .*:$)/;
const STATEMENTS = [
  PYTHON,
  /^(?:\$ )?(?:sudo|apt(?:-get)?|brew|cd|chmod|curl|docker|echo|git|ls|mkdir|npm|npx|pip3?|rm|ssh) \S/,
  /^\s*(?:[)}\]]+[;,]?|(?:else|try|finally):|return\b.*|pass|fi|done)$/,
  /^\s*(?:(?:const|let|var|export) )?[\w.$[\]'"]+ ?[-+:]?= ?\S+(?![\w ]*\w \w+ \w+ \w)/,
  /^\s*(?:await )?[\w.$]+\(.*[),(];?$/,
  /^\s*(?:#include |import .*['"];?$|@\w+(?:\(.*\))?$)/,
  /^(?!\s*(?:[-*+]|\d+[.)]) ).*(?:[=(].*;|\{)$/,
  /^\s+[\w"'-]+: .*[;,]$/,
];

function isYaml(lines: readonly string[]): boolean {
  const keys = lines.filter((line) => YAML_KEY.test(line));
  const fits = lines.every(
    (line, index) => YAML_KEY.test(line) || /^(?:\s|- |#)/.test(line) || (!index && line === '---'),
  );
  // A few lines of `name: value` are more often notes.
  return (
    fits && keys.length > 1 && (keys.some((line) => /^\s/.test(line)) || /^(?:#|---)/.test(lines[0] ?? ''))
  );
}

function isJson(text: string): boolean {
  try {
    return /^\s*[[{]/.test(text) && !!JSON.parse(text);
  } catch {
    return false;
  }
}

/** The language of pasted text that is code, which may be unknown and so empty, or null for prose. `named` is the clipboard's word. */
export function languageOf(text: string, named = ''): string | null {
  if (named && !PROSE.test(named))
    return Object.hasOwn(FENCE_NAMES, named) ? (FENCE_NAMES[named] as string) : named;
  const lines = text
    .slice(0, 50_000)
    .split('\n')
    .map((line) => line.trimEnd().slice(0, 300))
    .filter(Boolean);
  if (/^m/.test(named) || lines.length < 2 || /^ {0,3}(?:```|~~~|\$\$)/m.test(text)) return null;
  if (text.startsWith('#!/'))
    return /python/.test(lines[0] ?? '') ? 'python' : /sh\b/.test(lines[0] ?? '') ? 'bash' : '';
  if (
    /^(?:SELECT|UPDATE|INSERT INTO|CREATE TABLE|WITH)\b[^]*\b(?:FROM|SET|VALUES|KEY)\b/.test(
      lines.slice(0, 200).join('\n'),
    )
  )
    return 'sql';
  if (text.startsWith('Traceback (most recent')) return '';
  if (isJson(text)) return 'json';
  if (isYaml(lines)) return 'yaml';
  const code = lines.filter((line) => !/^\s*(?:# |\/\/|\/?\*)/.test(line));
  const statements = code.filter((line) => STATEMENTS.some((pattern) => pattern.test(line)));
  if (statements.length < 2 || statements.length < 0.6 * code.length) return null;
  return code.some((line) => PYTHON.test(line)) ? 'python' : '';
}
