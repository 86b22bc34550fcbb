import * as Y from 'yjs';
import { PLAIN_BOX } from '../src/app/core/canvas/box';
import { newItemId } from '../src/app/core/canvas/sheet-edits';
import { readMarkdown } from '../src/app/core/markdown/read-markdown';
import { flatten } from '../src/app/core/text/projection/flatten';
import { compare, limit, mean, median } from './measure';
import { frameCosts, openApp, seeded, watchLongTasks } from './real-app';
import { tiledStrokes } from './strokes';

const FRAMES = 240;

export async function openCanvas(edits) {
  const { route, bytes } = await seeded(async (device) => {
    const first = await device.createNotebook();
    const document = { ...first, document: newItemId() };
    const parent = (await device.outline(first.notebook)).tree.get(first.document).parent;
    await device.do({
      type: 'node.create',
      notebook: first.notebook,
      node: document.document,
      kind: 'canvas',
      title: '',
      to: { parent, index: 0 },
    });
    await device.do({ type: 'sheet.edit', document, edits, undo: 'never' });
    return {
      route: `/n/${first.notebook}/${document.document}`,
      bytes: await device.workspace.log.read(document, (doc) => Y.encodeStateAsUpdate(doc).length),
    };
  });
  const app = await openApp(route, '[aria-label=Canvas]');
  await frameCosts(60, () => undefined);
  return { ...app, bytes };
}

/** A scribble that stays in the middle of the window, lifted every 60 frames. */
export function draw({ window, element }) {
  return frameCosts(FRAMES, (frame) => {
    const type = frame % 60 === 0 ? 'pointerdown' : frame % 60 === 59 ? 'pointerup' : 'pointermove';
    const [clientX, clientY] = [600 + 5 * (frame % 60), 400 + 80 * Math.sin(frame / 5)];
    element.dispatchEvent(
      new window.PointerEvent(type, {
        bubbles: true,
        pointerType: 'pen',
        pointerId: 1,
        isPrimary: true,
        buttons: 1,
        pressure: 0.6,
        clientX,
        clientY,
      }),
    );
  });
}

/** Down and to the right, always onto parts that have not been shown yet. */
export function pan({ window, element }, deltaX = 8, deltaY = 8) {
  return frameCosts(FRAMES, () =>
    element.dispatchEvent(
      new window.WheelEvent('wheel', { bubbles: true, cancelable: true, deltaX, deltaY }),
    ),
  );
}

export async function onStrokes(count) {
  const inks = await tiledStrokes(count);
  const app = await openCanvas(inks.map((ink) => ({ do: 'draw', id: newItemId(), ink })));
  app.window.document.querySelector('[aria-label=Pen]').click();
  const [drawing, panning] = [await draw(app), await pan(app)];
  app.close();
  return {
    drawing,
    panning,
    bytesPerPoint: app.bytes / inks.reduce((sum, { points }) => sum + points.length, 0),
  };
}

export async function run() {
  const [few, many] = [await onStrokes(200), await onStrokes(20_000)];
  compare('drawing, median frame, 20,000 strokes to 200', median(many.drawing), median(few.drawing), {
    atMost: 1.3,
  });
  compare('panning, median frame, 20,000 strokes to 200', median(many.panning), median(few.panning), {
    atMost: 2,
  });
  compare('panning, mean frame, 20,000 strokes to 200', mean(many.panning), mean(few.panning));
  limit('stored for a point', many.bytesPerPoint, 5, 'bytes');

  const tokens = flatten(
    readMarkdown('### A box\n\nSome **text** in it, long enough to wrap once.\n\n- one\n- two'),
  );
  const at = (index) => ({ x: (index % 20) * 300, y: Math.floor(index / 20) * 220, width: 280 });
  const app = await openCanvas(
    Array.from({ length: 500 }, (_, index) => ({
      do: 'add box',
      id: newItemId(),
      box: { ...PLAIN_BOX, ...at(index) },
      tokens,
    })),
  );
  const longTasks = watchLongTasks();
  await pan(app, 18, 18);
  limit('panning across 500 boxes', longTasks(), 0, 'long tasks');
  app.close();
}
