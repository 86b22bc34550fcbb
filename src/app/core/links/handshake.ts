import { randomId } from '../bytes/ids';
import { signerOf, type Device, type Statement } from '../identity/device';
import type { PeerId } from '../identity/peer-id';
import { PROTOCOL_VERSION, type Message } from './messages';
import { ConnectionError } from './transport';
import type { Wire } from './wire';

const TIMEOUT_MS = 15_000;

export interface Proven {
  readonly peer: PeerId;
  /** Changes whenever the peer starts its networking anew, which makes its older links dead. */
  readonly session: string;
  /** The same at both ends, and different for every link. */
  readonly linkId: string;
}

/**
 * Proves to each end which device holds the other. Each signs both hellos, with their nonces, and both DTLS
 * fingerprints, so a proof is worthless on any other connection. `dialled` is null for the end that answers.
 */
export async function handshake(
  wire: Wire,
  device: Device,
  session: string,
  dialled: PeerId | null,
): Promise<Proven> {
  const timer = setTimeout(() => wire.close(), TIMEOUT_MS);
  try {
    const nonce = randomId() + randomId();
    const own: Message<'hello'> = {
      type: 'hello',
      versions: [PROTOCOL_VERSION],
      publicKey: device.publicKey,
      nonce,
      session,
    };
    // The dialler speaks first: it alone knows that both ends of the channel are open.
    if (dialled) wire.send(own);
    const other = await wire.next();
    if (other.type !== 'hello') throw new ConnectionError('impostor');
    if (!dialled) wire.send(own);
    if (!other.versions.includes(PROTOCOL_VERSION)) {
      // The dialler hangs up, once it has read which versions we speak.
      if (!dialled) await wire.closed;
      throw new ConnectionError('version');
    }

    const { local, remote } = wire.channel.fingerprints;
    const [ours, theirs] = [describe(own, local), describe(other, remote)];
    const statement = (byDialler: boolean): Statement => [
      'twinleaf-link-1',
      byDialler ? 'dialler' : 'answerer',
      ...(dialled ? [...ours, ...theirs] : [...theirs, ...ours]),
    ];
    wire.send({ type: 'proof', signature: await device.sign(statement(!!dialled)) });
    const proof = await wire.next();
    const peer =
      proof.type === 'proof' && (await signerOf(statement(!dialled), other.publicKey, proof.signature));
    if (!peer || !local || !remote || peer === device.id || (dialled && peer !== dialled)) {
      throw new ConnectionError('impostor');
    }
    return { peer, session: other.session, linkId: dialled ? nonce : other.nonce };
  } catch (error) {
    wire.close();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function describe({ versions, publicKey, nonce, session }: Message<'hello'>, fingerprint: string): string[] {
  return [versions.join(), publicKey, nonce, session, fingerprint];
}
