import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { nameOf } from '../../core/identity/contacts';
import { issuerOf, ROLES, type Role } from '../../core/identity/grant';
import { COLOURS } from '../../core/identity/settings-schema';
import type { LinkState } from '../../core/peers/state/network-state';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';
import { current } from '../../widgets/current';
import { Menus } from '../../widgets/menus';
import { Notices } from '../../widgets/notices';
import { Tool } from '../../widgets/tool';

const LABELS = { owner: 'Owner', editor: 'Editor', viewer: 'Viewer' };

function describeLink({ roundTrip, relayed }: Partial<LinkState> = {}): string {
  const way = relayed === true ? 'Relayed' : relayed === false ? 'Direct' : 'Connected';
  return typeof roundTrip === 'number' ? `${way} · ${Math.ceil(roundTrip)} ms` : way;
}

@Component({
  selector: 'tl-member-list',
  imports: [Avatar, Tool],
  template: `
    <ul class="list" aria-label="Members">
      @for (member of members(); track member.id) {
        <li>
          <tl-avatar [person]="member" />
          <span class="grow clip"
            ><bdi>{{ member.name }}</bdi
            ><small class="clip">{{ member.about }}</small></span
          >
          <span class="quiet">{{ member.status }}</span>
          <span class="dot" [class.on]="member.status !== 'Away'"></span>
          @if (member.changeable) {
            <button
              tlTool="more"
              aria-haspopup="menu"
              [label]="'Change ' + member.name"
              (click)="showMenu($event, member)"
            ></button>
          }
        </li>
      }
    </ul>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MemberList {
  readonly notebook = input.required<string>();
  private readonly workspace = inject(Workspace);
  private readonly menus = inject(Menus);
  private readonly notices = inject(Notices);
  private readonly state = current(
    [this.workspace.network.state$, this.workspace.contacts.rows$, this.workspace.membership.grants.rows$],
    () => ({
      ...this.workspace.network.state$.value,
    }),
  );

  protected readonly members = computed(() => {
    const { membership, contacts, settings, device } = this.workspace;
    const { connected, links } = this.state();
    const all = membership.membersOf(this.notebook());
    const nameFor = (id: string): string => {
      const contact = contacts.get(id);
      if (id === device.id) return settings.values.name;
      return contact?.name || contact?.alias
        ? nameOf(contact)
        : (all.find((member) => member.id === id)?.grant?.name ?? 'The owner');
    };
    return all.map(({ id, role, grant }) => ({
      id,
      role,
      name: nameFor(id),
      colour: (id === device.id ? settings.values : contacts.get(id))?.colour ?? COLOURS.Slate,
      about: LABELS[role] + (grant?.role === 'device' ? ` · a device of ${nameFor(issuerOf(grant))}` : ''),
      status:
        id === device.id
          ? 'You'
          : connected.includes(id)
            ? describeLink(links.find(({ peer }) => peer === id))
            : 'Away',
      changeable: membership.mayChange(this.notebook(), id),
    }));
  });

  protected showMenu(
    event: Event,
    { id: member, name, role: held }: { id: string; name: string; role: Role },
  ): void {
    const notebook = this.notebook();
    const change = (role: Role | 'removed'): void =>
      this.workspace.bus.dispatch({ type: 'member.change', notebook, member, role });
    const remove = (): void => {
      change('removed');
      this.notices.say(`${name} gets nothing further, and keeps the copy that they have.`);
    };
    this.menus.open(event, [
      ROLES.map((role) => ({ label: LABELS[role], checked: role === held, run: () => change(role) })),
      [{ label: 'Remove from notebook', icon: 'trash', run: remove }],
    ]);
  }
}
