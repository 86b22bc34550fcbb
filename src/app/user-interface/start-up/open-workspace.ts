import { messageOf } from '../../core/bus/bus';
import type { TransportLoader } from '../../core/peers/network-host';
import { Workspace } from '../../core/workspace';
import { SITE } from '../site/site';
import { StartUpFailure } from './start-up-failure';

const OLD_BROWSER = new StartUpFailure(
  'This browser is too old for Twinleaf',
  'It lacks Ed25519 keys or Web Locks. Update it: Chrome and Edge 137, Firefox 130 and Safari 17.5 have all that is needed.',
);

const loadTransport: TransportLoader = async () => {
  const [{ RoutedTransport }, { networkConfig }] = await Promise.all([
    import('../../core/links/peerjs/routed-transport'),
    import('../../core/links/peerjs/network-config'),
  ]);
  return ({ device, settings }, routes$) =>
    new RoutedTransport(
      device.id,
      () => networkConfig(SITE, settings.values),
      routes$,
      settings.values.relayOnly,
    );
};

export async function openWorkspace(): Promise<Workspace> {
  if (!isSecureContext) {
    throw new StartUpFailure(
      'Twinleaf needs a secure address',
      'Browsers allow device keys and offline use only over HTTPS and on localhost. Open this site with https://, or as http://localhost on the computer that serves it.',
    );
  }
  if (!('locks' in navigator)) throw OLD_BROWSER;
  try {
    return await Workspace.open('twinleaf', loadTransport);
  } catch (error) {
    throw explained(error);
  }
}

function explained(error: unknown): StartUpFailure {
  const name = error instanceof DOMException ? error.name : '';
  if (name === 'NotSupportedError') return OLD_BROWSER;
  if (name === 'VersionError') {
    return new StartUpFailure(
      'These notes belong to a newer Twinleaf',
      'They are safe. Go online and try again, so that the newer version is loaded.',
    );
  }
  return new StartUpFailure(
    'Twinleaf cannot store notes in this browser',
    `It needs IndexedDB, which is missing or blocked. Allow this site to store data, or leave private browsing, and try again. Notes stored earlier have not been changed. (${messageOf(error)})`,
  );
}
