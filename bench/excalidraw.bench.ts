import { Excalidraw } from '@excalidraw/excalidraw';
import '@excalidraw/excalidraw/index.css';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { newItemId } from '../src/app/core/canvas/sheet-edits';
import { boundsOfInk } from '../src/app/core/canvas/stroke';
import { until } from '../src/app/core/testing/until';
import { draw, openCanvas, pan } from './canvas.bench';
import { compare } from './measure';
import { frameCosts } from './real-app';
import { tiledStrokes } from './strokes';

/** All that the main thread does in a frame, on average, since React does part of its work between frames. */
async function costs(app) {
  const costOf = async (act) => {
    const before = await window.busyMs();
    const { length } = await act(app);
    return ((await window.busyMs()) - before) / length;
  };
  return { drawing: await costOf(draw), panning: await costOf(pan) };
}

async function excalidraw(inks) {
  window.EXCALIDRAW_ASSET_PATH = '/';
  document.head.append(
    Object.assign(document.createElement('link'), { rel: 'stylesheet', href: '/excalidraw.bench.css' }),
  );
  const host = document.body.appendChild(document.createElement('div'));
  host.style.cssText = 'position: fixed; inset: 92px 0 0 264px';
  const elements = inks.map((ink) => {
    const [{ x, y }, { minX, minY, maxX, maxY }] = [ink.points[0], boundsOfInk(ink)];
    const points = ink.points.map((point) => [point.x - x, point.y - y]);
    return {
      type: 'freedraw',
      id: newItemId(),
      x,
      y,
      width: maxX - minX,
      height: maxY - minY,
      strokeWidth: 0.7,
      points,
      pressures: ink.points.map(({ pressure }) => pressure),
      simulatePressure: false,
    };
  });
  const api = await new Promise((excalidrawAPI) =>
    createRoot(host).render(createElement(Excalidraw, { excalidrawAPI, initialData: { elements } })),
  );
  await until(() => api.getSceneElements().length === inks.length && !api.getAppState().isLoading);
  api.setActiveTool({ type: 'freedraw' });
  await frameCosts(60, () => undefined);
  const result = await costs({ window, element: host.querySelector('canvas.interactive') });
  if (api.getSceneElements().length <= inks.length || api.getAppState().scrollY > -1000)
    throw new Error('Excalidraw did not draw, or did not pan.');
  return result;
}

export async function run() {
  const inks = await tiledStrokes(5000);
  const app = await openCanvas(inks.map((ink) => ({ do: 'draw', id: newItemId(), ink })));
  app.window.document.querySelector('[aria-label=Pen]').click();
  const ours = await costs(app);
  app.close();
  const theirs = await excalidraw(inks);
  for (const work of ['drawing', 'panning'])
    compare(`${work} on 5,000 strokes, Excalidraw’s frame to ours`, theirs[work], ours[work], { atLeast: 5 });
}
