import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { combineLatest } from 'rxjs';
import { COLOURS } from '../../core/identity/settings-schema';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';

const ROLES = { owner: 'Owner', editor: 'Editor', viewer: 'Viewer' };

@Component({
  selector: 'tl-member-list',
  imports: [Avatar],
  template: `
    <ul class="list" aria-label="Members">
      @for (member of members(); track member.id) {
        <li>
          <tl-avatar [person]="member" />
          <span class="grow clip"
            ><bdi>{{ member.name }}</bdi
            ><small>{{ member.role }}</small></span
          >
          <span class="quiet">{{ member.status }}</span>
          <span class="dot" [class.on]="member.status !== 'Away'"></span>
        </li>
      }
    </ul>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MemberList {
  readonly notebook = input.required<string>();
  private readonly workspace = inject(Workspace);
  private readonly sources = toSignal(
    combineLatest([
      this.workspace.network.state$,
      this.workspace.contacts.rows$,
      this.workspace.membership.grants.rows$,
    ]),
    { requireSync: true },
  );

  protected readonly members = computed(() => {
    const { membership, contacts, settings, device } = this.workspace;
    const [{ connected }] = this.sources();
    return membership.membersOf(this.notebook()).map(({ id, role, name }) => {
      const profile = id === device.id ? settings.values : contacts.get(id);
      return {
        id,
        role: ROLES[role],
        name: profile?.name ?? name ?? 'The owner',
        colour: profile?.colour ?? COLOURS.Slate,
        status: id === device.id ? 'You' : connected.includes(id) ? 'Connected' : 'Away',
      };
    });
  });
}
