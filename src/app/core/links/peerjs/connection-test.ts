import { randomId } from '../../bytes/ids';
import type { IceServer } from '../../identity/settings-schema';
import type { NetworkConfig } from './network-config';
import { Registration } from './peerjs-registration';

export interface Finding {
  readonly part: 'Signalling' | 'STUN' | 'TURN';
  /** Null when none is set. */
  readonly works: boolean | null;
  readonly detail: string;
}

const TIMEOUT_MS = 8000;
const UNAUTHORISED = 401;

/** Tries each server on its own. */
export function testConnection(config: NetworkConfig): Promise<Finding>[] {
  const servers = config.iceServers.flatMap((server) =>
    [server.urls].flat().map((urls) => ({ ...server, urls })),
  );
  const ice = (part: 'STUN' | 'TURN', without: string): Promise<Finding>[] => {
    const own = servers.filter(({ urls }) => urls.toUpperCase().startsWith(part));
    return own.length
      ? own.map((server) => testIce(part, server))
      : [Promise.resolve({ part, works: null, detail: `None is set. ${without}` })];
  };
  return [
    testSignalling(config),
    ...ice('STUN', 'Devices on different networks may not find each other.'),
    ...ice('TURN', 'Behind a strict firewall no connection can be made.'),
  ];
}

async function testSignalling(config: NetworkConfig): Promise<Finding> {
  const registration = await Registration.open(`twinleaf-test-${randomId()}`, randomId(), config);
  const works = registration instanceof Registration;
  if (works) registration.peer.destroy();
  return {
    part: 'Signalling',
    works,
    detail: `${config.signalling.host} ${works ? 'answers.' : 'does not answer, so no new connection can be made.'}`,
  };
}

async function testIce(part: 'STUN' | 'TURN', server: IceServer & { urls: string }): Promise<Finding> {
  const connection = new RTCPeerConnection({
    iceServers: [server],
    iceTransportPolicy: part === 'TURN' ? 'relay' : 'all',
  });
  const fault = await new Promise<string | null>((resolve, reject) => {
    let problem = 'does not answer';
    let ownAddress = false;
    setTimeout(() => resolve(problem), TIMEOUT_MS);
    connection.onicecandidateerror = ({ errorCode }) => {
      ownAddress = false;
      problem = errorCode === UNAUTHORISED ? 'refuses the user name or the password' : 'cannot be reached';
    };
    connection.onicecandidate = ({ candidate }) => {
      if (candidate?.type === 'relay' || candidate?.type === 'srflx') resolve(null);
      // A STUN answer that only repeats this device's own address gives no candidate.
      else if (candidate)
        ownAddress ||=
          problem === 'does not answer' && !!candidate.address && !candidate.address.endsWith('.local');
      else resolve(ownAddress ? null : problem);
    };
    connection.createDataChannel('test');
    connection.setLocalDescription().catch(reject);
  }).finally(() => connection.close());
  return { part, works: !fault, detail: `${server.urls} ${fault ?? 'answers'}.` };
}
