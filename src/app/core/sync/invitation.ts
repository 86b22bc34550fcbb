import * as v from 'valibot';
import { founderOf, NotebookIdSchema } from '../identity/membership';
import { parsePeerId } from '../identity/peer-id';
import type { Invitation } from './network-state';

/** All of it is in the fragment, which browsers do not send to the site's host. */
export function inviteLink(site: string, notebook: string): string {
  return `${site}#/join/${notebook}`;
}

/** Reads a peer ID or an invite link, or throws an error that says what is wrong with it. */
export function parseInvitation(typed: string): Invitation {
  if (!typed.trim()) throw new Error('Enter the peer ID or the invite link that you were given.');
  if (!/[/#]/.test(typed)) return { peer: parsePeerId(typed), notebook: null };
  const notebook = /#\/join\/([0-9a-z-]+)/.exec(typed.replace(/\s/g, '').toLowerCase())?.[1];
  if (!v.is(NotebookIdSchema, notebook)) {
    throw new Error('That is not a whole invite link. Copy it again, to its very end.');
  }
  return { peer: parsePeerId(founderOf(notebook)), notebook };
}
