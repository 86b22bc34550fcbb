import { randomId } from '../bytes/ids';
import { until } from '../testing/until';
import { TabLead } from './tab-lead';

describe('the lead among tabs', () => {
  let name, log, tabs;
  beforeEach(() => ([name, log, tabs] = [randomId(), [], []]));
  afterEach(() => tabs.forEach((tab) => tab.close()));

  function open(label) {
    const note = (what) => () => log.push(`${label} ${what}`);
    tabs.push(new TabLead(name, { begin: note('begins'), end: note('ends'), failed: fail }));
    return tabs.at(-1);
  }

  it('is taken from a leader that falls silent, which stands down and waits its turn', async () => {
    const a = open('a');
    await until(() => log.length);
    const b = open('b');
    a.channel.onmessage = null;
    await until(() => log.length === 3);
    expect([...log].sort()).toEqual(['a begins', 'a ends', 'b begins']);
    b.close();
    await until(() => log.length === 4);
    expect(log.at(-1)).toBe('a begins');
  });

  it('is taken from a leader that the browser has frozen, and that still gets messages', async () => {
    open('a');
    await until(() => log.length);
    document.dispatchEvent(new Event('freeze'));
    open('b');
    await until(() => log.length === 3);
    document.dispatchEvent(new Event('resume'));
    expect([...log].sort()).toEqual(['a begins', 'a ends', 'b begins']);
  });

  it('stays with a leader that answers', async () => {
    open('a');
    await until(() => log.length);
    const listener = new BroadcastChannel(name);
    let messages = 0;
    listener.onmessage = () => messages++;
    ['b', 'c'].forEach(open);
    // Each of the two asks five times, and is answered.
    await until(() => messages >= 20);
    listener.close();
    expect(log).toEqual(['a begins']);
  });
});
