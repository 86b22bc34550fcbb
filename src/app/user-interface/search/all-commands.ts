import { inject } from '@angular/core';
import { Router } from '@angular/router';
import { Workspace } from '../../core/workspace';
import { Commenting } from '../../editor/context/commenting';
import type { IconName } from '../../widgets/icons';
import type { MenuGroups, MenuItem } from '../../widgets/menu-item';
import { PageCommands } from '../../widgets/page-commands';
import { Calling } from '../calls/calling';
import { DraftCommands } from '../history/draft-commands';
import { Transfers } from '../interchange/transfers';
import { NotebookCommands } from '../notebooks/notebook-commands';
import { NodeCommands } from '../page-tree/node-commands';
import { Panels } from '../place/panels';
import { Place } from '../place/place';
import { Sharing } from '../sharing/sharing';

/** Every command that can be given where the user is now. */
export function injectCommands(): MenuItem[] {
  const [{ bus, settings }, place, router, sharing] = [
    inject(Workspace),
    inject(Place),
    inject(Router),
    inject(Sharing),
  ];
  const [nodes, notebooks, transfers, commenting] = [
    inject(NodeCommands),
    inject(NotebookCommands),
    inject(Transfers),
    inject(Commenting),
  ];
  const [panels, drafts, calling] = [inject(Panels), inject(DraftCommands), inject(Calling)];
  const item = (label: string, icon: IconName, run: () => unknown): MenuItem => ({
    label,
    icon,
    run: () => void run(),
  });
  const screen = (label: string, icon: IconName, ...path: string[]): MenuItem =>
    item(`Go to ${label}`, icon, () => router.navigate(['/', ...path]));
  const about = (subject: string, groups: MenuGroups): (MenuItem | false)[] =>
    groups.flat().map((each) => each && { ...each, keys: undefined, label: `${subject}: ${each.label}` });
  const [notebook, page] = [place.notebook(), place.tree()?.get(place.page())];
  const { offline } = settings.values;

  const writing = (): MenuItem[] => [
    item('New page', 'newPage', () => nodes.addPage()),
    item('New canvas', 'newCanvas', () => nodes.addPage('canvas')),
    item('New section', 'newSection', () => nodes.addSection(null)),
    item('Today', 'today', () => nodes.openToday()),
    ...nodes.templateItems(),
  ];
  const inNotebook = (id: string): (MenuItem | false)[] => [
    item('Share', 'share', () => sharing.share(id)),
    item('Connection', 'online', () => sharing.showConnection()),
    item('Comments', 'comments', () => commenting.open$.next(!commenting.open$.value)),
    item('Chat', 'chat', () => panels.toggle('chat')),
    item('Start or join a call', 'call', () => calling.joinNotebook(id)),
    item('History', 'history', () => panels.toggle('history')),
    ...about('Draft', [...drafts.choices(), ...drafts.actions()]),
    screen('Tags', 'tag', 'n', id, 'tags'),
    screen('Trash', 'trash', 'n', id, 'trash'),
    ...about('Page', page ? nodes.itemsFor(page) : []),
    ...about('Notebook', notebooks.itemsFor(id)),
  ];
  return [
    ...(place.editable() ? writing() : []),
    item('New notebook', 'add', () => notebooks.create()),
    item('Join notebook', 'join', () => sharing.join()),
    item('Import files', 'import', () => transfers.pick()),
    item('Import a folder', 'import', () => transfers.pick(true)),
    item('Back up everything', 'download', () => transfers.backUp()),
    item('Pair a device', 'link', () => sharing.pair()),
    item(offline ? 'Go online' : 'Work offline', offline ? 'online' : 'offline', () =>
      bus.dispatch({ type: 'settings.change', values: { offline: !offline } }),
    ),
    ...(['light', 'dark', 'system'] as const).map((theme) =>
      item(`Theme: ${theme}`, 'settings', () => bus.dispatch({ type: 'settings.change', values: { theme } })),
    ),
    screen('Welcome', 'home'),
    screen('Notebooks', 'notebooks', 'notebooks'),
    screen('Tasks', 'tasks', 'tasks'),
    screen('Contacts', 'contacts', 'contacts'),
    screen('Servers', 'server', 'servers'),
    screen('Settings', 'settings', 'settings'),
    ...(notebook ? inNotebook(notebook) : []),
    ...inject(PageCommands).all(),
  ].filter((each): each is MenuItem => !!each && !each.disabled);
}
