import { handshake } from '../../links/handshake';
import { Wire } from '../../links/wire';

/** A link that a test writes by hand, with a device's real key. `heard` fills until `dropped` resolves. */
export async function linkAs(device, target) {
  const channel = await device.network.transportFor(`intruder-${device.id}`).dial(target.id);
  const wire = new Wire(channel);
  await handshake(wire, device.workspace.device, 'intruder', target.id);
  const heard = [];
  wire.onBulk = (frame) => heard.push({ type: 'bulk', frame });
  const listen = async () => {
    for (;;) heard.push(await wire.next());
  };
  return {
    wire,
    heard,
    dropped: listen().catch(() => undefined),
    ofType: (type) => heard.filter((message) => message.type === type),
  };
}
