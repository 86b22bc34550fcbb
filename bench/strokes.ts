import { boundsOfInk, shiftedInk } from '../src/app/core/canvas/stroke';

const FILES = ['picasso-s-line-drawings.excalidrawlib', 'despair.excalidrawlib'];
/** Each stroke gets a square of this side. */
export const CELL = 60;

async function recorded() {
  const responses = await Promise.all(FILES.map((file) => fetch(`/data/canvas/${file}`)));
  if (!responses.every(({ ok }) => ok)) return null;
  const libraries = await Promise.all(responses.map((response) => response.json()));
  return libraries
    .flatMap(({ libraryItems }) => libraryItems.flatMap(({ elements }) => elements))
    .filter(({ type }) => type === 'freedraw')
    .map(({ points, pressures }) =>
      points.map(([x, y], index) => ({ x, y, pressure: pressures[index] ?? 0.5 })),
    );
}

const generated = () =>
  Array.from({ length: 200 }, (_, seed) =>
    Array.from({ length: 35 }, (_, step) => ({
      x: step * 1.5 + 9 * Math.sin(step / 2 + seed),
      y: 20 * Math.cos(step / 3 + seed),
      pressure: 0.3 + step / 70,
    })),
  );

/** Strokes at their recorded size, on a square grid. */
export async function tiledStrokes(count) {
  const samples =
    (await recorded()) ??
    (console.info('  (the recorded strokes are absent, so these are generated)'), generated());
  const columns = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, index) => {
    const ink = { nib: 'pen', colour: '', fill: '', width: 3, points: samples[index % samples.length] };
    const { minX, minY } = boundsOfInk(ink);
    return shiftedInk(ink, {
      x: (index % columns) * CELL - minX,
      y: Math.floor(index / columns) * CELL - minY,
      scale: 1,
    });
  });
}
