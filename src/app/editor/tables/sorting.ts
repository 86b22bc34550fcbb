const MONTH = /\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b/i;
const DAY = /^(\d\d?)([./])(\d\d?)\2(\d{4})$/;

const FRACTION = /^(?:(\d+) )?(\d+)[/⁄](\d+)(?![\d/])/;

/** Amounts such as `-1,200.50`, `3,5`, `$4` or `1½ cups` by their number. */
function amountIn(text: string): number {
  const [, whole = 0, above, below] =
    FRACTION.exec(
      text
        .replace(/ ?([¼-¾⅐-⅞])/, ' $1')
        .trim()
        .normalize('NFKC'),
    ) ?? [];
  if (above) return Number(whole) + Number(above) / Number(below);
  const [, sign, digits] = /^([-−]?)[^\p{L}\d\s-]?\s?(\d[\d.,]*)\s?\D*$/u.exec(text) ?? [];
  const plain = /,\d{1,2}$/.test(digits ?? '')
    ? digits?.replaceAll('.', '').replace(',', '.')
    : digits?.replaceAll(',', '');
  return Number(plain) * (sign ? -1 : 1);
}

/** Whether `1/2/2027` begins with its month: by the column's other dates, or else by the browser's language. */
function hasMonthFirst(texts: readonly string[]): boolean {
  for (const [, first, mark, second] of texts.map((text) => DAY.exec(text) ?? [])) {
    if (mark === '.' || Number(first) > 12) return false;
    if (Number(second) > 12) return true;
  }
  return new Intl.DateTimeFormat().formatToParts()[0]?.type === 'month';
}

function valueOf(text: string, monthFirst: boolean): number {
  const [, first, , second, year] = DAY.exec(text) ?? [];
  if (year)
    return Date.UTC(
      Number(year),
      Number(monthFirst ? first : second) - 1,
      Number(monthFirst ? second : first),
    );
  return MONTH.test(text) && /\d/.test(text)
    ? Date.parse(text.replace(/(?<=\d)(?:st|nd|rd|th)\b/, ''))
    : amountIn(text);
}

/** The indices of some cells' texts, sorted: amounts and dates by value, then words, then the empty ones. */
export function orderOf(texts: readonly string[], direction: -1 | 1): number[] {
  const [{ compare }, monthFirst] = [new Intl.Collator(undefined, { numeric: true }), hasMonthFirst(texts)];
  return texts
    .map((text, index) => ({ text, index, value: valueOf(text, monthFirst) }))
    .sort(
      (a, b) =>
        Number(!a.text) - Number(!b.text) ||
        Number(isNaN(a.value)) - Number(isNaN(b.value)) ||
        direction * (a.value - b.value || compare(a.text, b.text)),
    )
    .map(({ index }) => index);
}
