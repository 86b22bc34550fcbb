import * as v from 'valibot';
import { founderOf, NotebookIdSchema } from '../../identity/grant';
import { parsePeerId } from '../../identity/peer-id';
import { formatIceServers, parseIceServers, parseSignalling } from '../../links/peerjs/network-config';
import type { Invitation } from '../state/network-state';

/** Stands in a link where the notebook would, to pair a device. */
const DEVICE = 'device';

/** All of it is in the fragment, which browsers do not send to the site's host. */
export function inviteLink(site: string, { peer, notebook, secret, route }: Invitation): string {
  const fields = new URLSearchParams();
  if (!notebook || peer !== founderOf(notebook)) fields.set('from', peer);
  if (route) fields.set('via', route.signalling);
  if (route?.iceServers.length) fields.set('ice', formatIceServers(route.iceServers));
  // Last, so that a link that was cut short is known by it.
  if (secret) fields.set('key', secret);
  return `${site}#/join/${notebook ?? DEVICE}?${fields.toString()}`;
}

/** Reads a peer ID or an invite link, or throws an error that says what is wrong with it. */
export function parseInvitation(typed: string): Invitation {
  if (!typed.trim()) throw new Error('Enter the peer ID or the invite link that you were given.');
  if (!/[/#]/.test(typed)) return { peer: parsePeerId(typed), notebook: null };
  const [, target = '', query] = /#\/join\/([0-9a-z-]+)(?:\?(.*))?/i.exec(typed.replace(/\s/g, '')) ?? [];
  const fields = new URLSearchParams(query);
  const notebook = target.toLowerCase() === DEVICE ? null : target.toLowerCase();
  const secret = /^[0-9a-z]{32}/.exec(fields.get('key') ?? '')?.[0];
  if ((notebook !== null && !v.is(NotebookIdSchema, notebook)) || (!secret && (query || notebook === null))) {
    throw new Error('That is not a whole invite link. Copy it again, to its very end.');
  }
  const signalling = parseSignalling(fields.get('via') ?? '');
  const route = signalling
    ? { signalling, iceServers: parseIceServers(fields.get('ice') ?? '') ?? [] }
    : undefined;
  return { peer: parsePeerId(fields.get('from') ?? founderOf(notebook ?? '')), notebook, secret, route };
}

export function isPairing({ notebook, secret }: Pick<Invitation, 'notebook' | 'secret'>): boolean {
  return notebook === null && !!secret;
}
