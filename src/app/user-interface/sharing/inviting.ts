import { inject, Injectable } from '@angular/core';
import { randomId } from '../../core/bytes/ids';
import { networkConfig } from '../../core/links/peerjs/network-config';
import { inviteLink } from '../../core/peers/admission/invite-link';
import type { InvitationTerms } from '../../core/peers/state/invitations';
import { Workspace } from '../../core/workspace';
import { SITE } from '../site/site';

export const HOUR_MS = 3_600_000;
export const USUAL_TERMS = { role: 'editor', once: false, lastsMs: 7 * 24 * HOUR_MS } as const;

export type Offer = Pick<InvitationTerms, 'notebook' | 'role' | 'once' | 'for'> & {
  readonly lastsMs: number;
};

@Injectable({ providedIn: 'root' })
export class Inviting {
  private readonly workspace = inject(Workspace);

  /** Gives the new invitation's secret. */
  create({ lastsMs, ...terms }: Offer): string {
    const secret = randomId() + randomId();
    this.workspace.bus.dispatch({
      type: 'invitation.create',
      terms: { ...terms, secret, expires: Date.now() + lastsMs },
    });
    return secret;
  }

  async linkFor(offer: Offer): Promise<string> {
    const { settings, device } = this.workspace;
    // Offline the site's servers are unknown. The link then works for those who use the same ones.
    const config = await networkConfig(SITE, settings.values).catch(() => null);
    const route = config ? { signalling: config.signalling.href, iceServers: config.iceServers } : undefined;
    return inviteLink(SITE, { peer: device.id, notebook: offer.notebook, secret: this.create(offer), route });
  }
}
