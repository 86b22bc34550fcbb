import { ChangeDetectionStrategy, Component, inject, resource, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { messageOf } from '../../core/bus/bus';
import type { SettingValues } from '../../core/identity/settings-schema';
import {
  formatIceServers,
  parseIceServers,
  parseSignalling,
  siteConfig,
} from '../../core/links/peerjs/network-config';
import { Workspace } from '../../core/workspace';
import { Notices } from '../../widgets/notices';
import { SITE } from '../site/site';

@Component({
  selector: 'tl-network-settings',
  templateUrl: './network-settings.html',
  host: { class: 'stack' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NetworkSettings {
  private readonly workspace = inject(Workspace);
  private readonly notices = inject(Notices);
  protected readonly values = toSignal(this.workspace.settings.values$, { requireSync: true });
  protected readonly site = resource({ loader: () => siteConfig(SITE) });
  protected readonly error = signal('');
  protected readonly formatIceServers = formatIceServers;

  protected change(values: Partial<SettingValues>): void {
    this.workspace.bus.dispatch({ type: 'settings.change', values });
  }

  protected apply(signalling: string, iceServers: string): void {
    try {
      const values = { signalling: parseSignalling(signalling), iceServers: parseIceServers(iceServers) };
      this.change(values);
      this.error.set('');
      this.notices.say('The servers are set.');
    } catch (error) {
      // Shown under the fields, which keep what was typed.
      this.error.set(messageOf(error));
    }
  }
}
