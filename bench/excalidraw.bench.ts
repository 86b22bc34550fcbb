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
async function costOf(act) {
  const before = await window.busyMs();
  const { length } = await act();
  return ((await window.busyMs()) - before) / length;
}

async function costs(app, fit) {
  const near = {
    'drawing at life size': await costOf(() => draw(app)),
    'panning at life size': await costOf(() => pan(app)),
  };
  fit();
  await frameCosts(120, () => undefined);
  return {
    ...near,
    'drawing with all in view': await costOf(() => draw(app)),
    'panning with all in view': await costOf(() => pan(app, 1, 0)),
  };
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
  const result = await costs({ window, element: host.querySelector('canvas.interactive') }, () => {
    if (api.getAppState().scrollY > -1000) throw new Error('Excalidraw did not pan.');
    api.scrollToContent(undefined, { fitToContent: true });
  });
  if (api.getSceneElements().length !== inks.length + 8 || api.getAppState().zoom.value > 0.2)
    throw new Error('Excalidraw did not draw, or did not zoom.');
  return result;
}

export async function run() {
  const dot = document.body.appendChild(document.createElement('div'));
  dot.style.cssText = 'width: 9px; height: 9px; background: black; will-change: transform';
  const least = await costOf(() =>
    frameCosts(240, (frame) => (dot.style.transform = `translateX(${frame}px)`)),
  );
  console.info(`  a frame that moves one dot on an empty page: ${least.toFixed(2)} ms`);
  dot.remove();
  const inks = await tiledStrokes(5000);
  const app = await openCanvas(inks.map((ink) => ({ do: 'draw', id: newItemId(), ink })));
  app.window.document.querySelector('[aria-label=Pen]').click();
  const ours = await costs(app, () =>
    app.element.dispatchEvent(new app.window.KeyboardEvent('keydown', { key: 'f' })),
  );
  if (!(parseInt(app.window.document.querySelector('[title=Zoom]').textContent) <= 20))
    throw new Error('Twinleaf did not zoom.');
  app.close();
  const theirs = await excalidraw(inks);
  for (const work of Object.keys(ours))
    compare(`5,000 strokes, ${work}, Excalidraw’s frame to ours`, theirs[work], ours[work], { atLeast: 5 });
}
