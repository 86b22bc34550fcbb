import type { Hub } from '../hub/hub';
import type { Store } from '../storage/store';

export const REGISTRATIONS = ['auto', 'open', 'invite', 'closed'] as const;

export interface ServerOptions {
  /** The folder of the built app. */
  readonly site: string;
  readonly host: string;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  readonly trustProxy: boolean;
  readonly registration: (typeof REGISTRATIONS)[number];
  /** In bytes, for each account. */
  readonly quota: number;
  readonly ice: readonly string[];
  readonly turnSecret?: string;
  readonly logLevel: string;
}

export interface Context {
  readonly options: ServerOptions;
  readonly store: Store;
  readonly hub: Hub;
}

/** Tells an account's sockets, on every instance, to check their session and their list of notebooks. */
export function alertAccount({ hub }: Context, account: string): void {
  hub.publish(`account.${account}`, new Uint8Array());
}
