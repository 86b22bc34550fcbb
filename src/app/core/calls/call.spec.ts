import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { Call, MOST_PEOPLE } from './call';

describe('a call', () => {
  const device = useDevices();

  it('turns away whoever comes after the sixth', async () => {
    const devices = await Promise.all(Array.from({ length: MOST_PEOPLE + 1 }, () => device()));
    const [owner, ...others] = devices;
    const page = await owner.createNotebook();
    for (const other of others) await other.join(owner, page);
    const invite = { room: page.notebook, with: page.notebook, ringing: false };
    const leave = [];
    for (const { workspace, name } of others) {
      await new Promise((held) =>
        navigator.locks.request(`${name}.call`, () => new Promise((release) => held(leave.push(release)))),
      );
      workspace.bus.dispatch({
        type: 'network.call',
        state: { ...invite, session: name, seat: 0, microphone: false, camera: false, screen: false },
      });
    }
    await until(() => owner.state.calls.length === MOST_PEOPLE);
    expect(await new Call(owner.workspace, invite, Promise.resolve({ iceServers: [] })).ended).toBe('full');
    leave.forEach((release) => release());
    await until(() => !owner.state.calls.length);
  });
});
