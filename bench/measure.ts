export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => percentile(values, 0.5);
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const short = (value) => Number(value.toPrecision(3));

/** Prints two figures, their ratio, and whether the ratio is within its target. */
export function compare(what, ours, theirs, { atMost, atLeast, unit = 'ms' } = {}) {
  const ratio = ours / theirs;
  const target = atMost ? `at most ${atMost}×` : `at least ${atLeast}×`;
  const met = atMost ? ratio <= atMost : ratio >= atLeast;
  const verdict = atMost || atLeast ? ` (${target}: ${met ? 'met' : 'MISSED'})` : '';
  console.info(`  ${what}: ${short(ours)} / ${short(theirs)} ${unit} = ${short(ratio)}×${verdict}`);
}

export function limit(what, value, atMost, unit) {
  console.info(
    `  ${what}: ${short(value)} ${unit} (at most ${atMost}: ${value <= atMost ? 'met' : 'MISSED'})`,
  );
}
