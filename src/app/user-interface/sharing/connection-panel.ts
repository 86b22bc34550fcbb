import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { MatSlideToggle } from '@angular/material/slide-toggle';
import { messageOf } from '../../core/bus/bus';
import { sizeLabel } from '../../core/bytes/size-label';
import type { Finding } from '../../core/links/peerjs/connection-test';
import { networkConfig } from '../../core/links/peerjs/network-config';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Place } from '../place/place';
import { CopiesStatus } from '../saving/copies-status';
import { SITE } from '../site/site';
import { MemberList } from './member-list';
import { NetworkStatus } from './network-status';

@Component({
  selector: 'tl-connection-panel',
  imports: [CopiesStatus, DialogFrame, MatSlideToggle, MemberList, NetworkStatus],
  templateUrl: './connection-panel.html',
  styles: 'progress { width: 100% } .finding { align-items: baseline; overflow-wrap: anywhere }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ConnectionPanel {
  private readonly workspace = inject(Workspace);
  protected readonly place = inject(Place);
  protected readonly settings = toSignal(this.workspace.settings.values$, { requireSync: true });
  protected readonly network = toSignal(this.workspace.network.state$, { requireSync: true });
  protected readonly sizeLabel = sizeLabel;
  protected readonly testing = signal(false);
  protected readonly findings = signal<readonly Finding[]>([]);

  protected workOffline(offline: boolean): void {
    this.workspace.bus.dispatch({ type: 'settings.change', values: { offline } });
  }

  protected async test(): Promise<void> {
    if (this.testing()) return;
    this.testing.set(true);
    this.findings.set([]);
    try {
      const [{ testConnection }, config] = await Promise.all([
        import('../../core/links/peerjs/connection-test'),
        networkConfig(SITE, this.settings()),
      ]);
      this.findings.set(await Promise.all(testConnection(config)));
    } catch (error) {
      // It is the finding.
      this.findings.set([
        {
          part: 'Signalling',
          works: false,
          detail: `This site’s settings could not be fetched, so nothing can be reached (${messageOf(error)}).`,
        },
      ]);
    }
    this.testing.set(false);
  }
}
