import { config } from 'rxjs';
import { until } from '../testing/until';
import { Bus } from './bus';

describe('Bus', () => {
  const listen = (bus, seen = []) => (bus.events$.subscribe(({ type }) => seen.push(type)), seen);

  it('gives every subscriber the same order, also when one dispatches', () => {
    const bus = new Bus();
    bus.on('first').subscribe(() => bus.dispatch({ type: 'second' }));
    const seen = listen(bus);
    bus.dispatch({ type: 'first' });
    expect(seen).toEqual(['first', 'second']);
  });

  it('carries on past a subscriber that throws', async () => {
    const errors = [];
    config.onUnhandledError = (error) => errors.push(error);
    const bus = new Bus();
    bus.events$.subscribe(() => {
      throw new Error('faulty');
    });
    const seen = listen(bus);
    bus.dispatch({ type: 'a' });
    bus.dispatch({ type: 'b' });
    expect(seen).toEqual(['a', 'b']);
    await until(() => errors.length === 2);
    config.onUnhandledError = null;
  });

  it('turns a failing handler into a problem', async () => {
    const bus = new Bus();
    const seen = listen(bus);
    bus.handle('act', async () => Promise.reject(new Error('no')));
    bus.dispatch({ type: 'act' });
    await until(() => seen.length === 2);
    expect(seen).toEqual(['act', 'problem']);
  });
});
