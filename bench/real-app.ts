import { deleteDB } from 'idb';
import { MemoryNetwork } from '../src/app/core/links/testing/memory-network';
import { TestDevice } from '../src/app/core/testing/test-device';
import { until } from '../src/app/core/testing/until';

/** Fills the built app's database anew, through a workspace of the benchmark's own. */
export async function seeded(fill) {
  await deleteDB('twinleaf');
  localStorage.clear();
  const device = await new TestDevice(new MemoryNetwork(), 'twinleaf').start();
  const result = await fill(device);
  await device.workspace.saved();
  device.workspace.close();
  return result;
}

/** The production build in a frame, once it shows an element. */
export async function openApp(route, selector) {
  const frame = document.body.appendChild(document.createElement('iframe'));
  frame.style.cssText = 'position: fixed; inset: 0; width: 100%; height: 100%; border: 0';
  frame.src = `/app/#${route}`;
  const element = await until(() => frame.contentDocument?.querySelector(selector));
  return { window: frame.contentWindow, element, close: () => frame.remove() };
}

/** Does something at the start of each frame, and gives how long each frame then kept the main thread. */
export async function frameCosts(count, act) {
  const costs = [];
  for (let index = 0; index < count; index++) {
    const start = await new Promise((resolve) =>
      requestAnimationFrame(() => (resolve(performance.now()), act(index))),
    );
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
    costs.push(performance.now() - start);
  }
  return costs;
}

/** Gives a function that ends the watch, and says how many tasks took 50 ms or more. */
export function watchLongTasks() {
  const found = [];
  const observer = new PerformanceObserver((list) => found.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  return () => (found.push(...observer.takeRecords()), observer.disconnect(), found.length);
}
