import type { Replica } from '../peers/state/replica';
import type { Keyring } from './keyring';
import type { ServerSocket } from './server-socket';
import type { Account } from './servers';

/** One notebook on one server, for as long as one connection lasts. */
export interface Keeping {
  readonly replica: Replica;
  readonly socket: ServerSocket;
  readonly account: Account;
  readonly notebook: string;
  readonly keyring: Keyring;
}
