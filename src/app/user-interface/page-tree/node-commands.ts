import { inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { randomId } from '../../core/bytes/ids';
import type { Destination, NodeKind } from '../../core/notebook/actions';
import { dayOf, TEMPLATES } from '../../core/notebook/fixed-nodes';
import { Outline } from '../../core/notebook/outline';
import type { OutlineNode } from '../../core/notebook/outline-tree';
import { OUTLINE } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import type { IconName } from '../../widgets/icons';
import type { MenuGroups, MenuItem } from '../../widgets/menu-item';
import { Menus } from '../../widgets/menus';
import { Notices } from '../../widgets/notices';
import { Transfers } from '../interchange/transfers';
import { Place } from '../place/place';
import type { MoveTarget } from './move-dialog';
import { stepDestination, type Direction } from './moves';
import { TreeState } from './tree-state';

/** What can be done to the sections and pages of the current notebook. */
@Injectable({ providedIn: 'root' })
export class NodeCommands {
  private readonly workspace = inject(Workspace);
  private readonly bus = this.workspace.bus;
  readonly starred = toSignal(this.workspace.favourites.pages$, { requireSync: true });
  private readonly place = inject(Place);
  private readonly state = inject(TreeState);
  private readonly dialogs = inject(Dialogs);
  private readonly menus = inject(Menus);
  private readonly transfers = inject(Transfers);
  private readonly notices = inject(Notices);

  private get notebook(): string {
    return this.place.notebook() ?? '';
  }

  /** Without a parent, the page goes last in the section that the user is in. */
  addPage(kind: 'page' | 'canvas' = 'page', parent?: string): void {
    const section = parent ?? this.currentSection() ?? this.add('section', null, 'Notes');
    this.place.open(this.notebook, this.add(kind, section));
  }

  addSection(parent: string | null): void {
    this.state.renaming.set(this.add('section', parent));
  }

  rename(node: string, title: string): void {
    this.bus.dispatch({
      type: 'node.rename',
      notebook: this.notebook,
      node,
      title,
      formerly: this.place.outline()?.titleOf(node),
    });
  }

  openToday(): void {
    const { id, title } = dayOf(new Date());
    this.bus.dispatch({ type: 'node.day', notebook: this.notebook, node: id, title });
    this.place.writeIn(this.notebook, id);
  }

  templateItems(): MenuItem[] {
    const { notebook } = this;
    const use = async (node: string): Promise<void> => {
      const [copy, here] = [randomId(), this.currentSection()];
      const parent =
        here === TEMPLATES
          ? this.place
              .tree()
              ?.childrenOf(null)
              .find(({ id }) => id !== TEMPLATES)?.id
          : here;
      this.bus.dispatch({
        type: 'node.from template',
        notebook,
        node,
        copy,
        parent: parent ?? this.add('section', null, 'Notes'),
      });
      await this.workspace.settled();
      this.place.writeIn(notebook, copy);
    };
    const tree = this.place.editable() ? this.place.tree() : null;
    return (tree?.isInTrash(TEMPLATES) ? [] : (tree?.childrenOf(TEMPLATES) ?? []))
      .filter(({ kind }) => kind !== 'section')
      .map(({ id }) => ({
        label: `New from “${this.place.outline()?.labelOf(id)}”`,
        icon: 'template',
        run: () => void use(id),
      }));
  }

  showTemplates(event: Event): void {
    const items = this.templateItems();
    this.menus.open(event, [
      items.length
        ? items
        : [{ label: 'Choose “Save as template” in a page’s menu', disabled: true, run: () => undefined }],
    ]);
  }

  move(node: string, to: Destination | null): void {
    if (!to) return;
    this.bus.dispatch({ type: 'node.move', notebook: this.notebook, node, to });
    this.state.reveal(node);
  }

  step(node: OutlineNode, direction: Direction): void {
    this.move(node.id, this.destinationOf(node, direction));
  }

  trash({ id: node, kind }: OutlineNode): void {
    const { notebook } = this;
    this.bus.dispatch({ type: 'node.trash', notebook, node });
    this.leaveTrashedPage();
    const undo = (): void => this.bus.dispatch({ type: 'node.restore', notebook, node });
    this.notices.say(`The ${kind} is in the trash.`, { label: 'Undo', run: undo });
  }

  restore(node: string): void {
    this.bus.dispatch({ type: 'node.restore', notebook: this.notebook, node });
  }

  showMenu(at: Element | Event, node: OutlineNode): void {
    this.menus.open(at, this.itemsFor(node));
  }

  itemsFor(node: OutlineNode): MenuGroups {
    const { id, kind } = node;
    const { notebook } = this;
    const starred = this.starred().some((each) => each.notebook === notebook && each.page === id);
    const star: MenuItem | false = kind !== 'section' && {
      label: starred ? 'Remove from favourites' : 'Add to favourites',
      icon: 'star',
      run: () => this.bus.dispatch({ type: 'node.star', notebook, node: id, starred: !starred }),
    };
    const exports = this.transfers.exportItems(this.notebook, id);
    if (!this.place.editable()) return [[star], exports];
    const step = (label: string, icon: IconName, direction: Direction, arrow: string): MenuItem => ({
      label,
      icon,
      keys: `Alt+${arrow}`,
      disabled: !this.destinationOf(node, direction),
      run: () => this.step(node, direction),
    });
    const duplicate = (): void =>
      this.bus.dispatch({ type: 'node.duplicate', notebook: this.notebook, node: id, copy: randomId() });
    return [
      [
        {
          label: kind === 'section' ? 'Add a page' : 'Add a sub-page',
          icon: 'newPage',
          run: () => this.addPage('page', id),
        },
        { label: 'Add a canvas', icon: 'newCanvas', run: () => this.addPage('canvas', id) },
        kind === 'section' && { label: 'Add a section', icon: 'newSection', run: () => this.addSection(id) },
      ],
      [
        { label: 'Rename', icon: 'edit', keys: 'F2', run: () => this.state.renaming.set(id) },
        { label: 'Duplicate', icon: 'copy', run: duplicate },
        kind !== 'section' && {
          label: 'Save as template',
          icon: 'template',
          run: () => this.bus.dispatch({ type: 'node.to template', notebook, node: id, copy: randomId() }),
        },
        star,
      ],
      [
        step('Move up', 'up', 'up', '↑'),
        step('Move down', 'down', 'down', '↓'),
        { label: 'Move to…', icon: 'move', run: () => void this.moveElsewhere(node) },
      ],
      exports,
      [{ label: 'Move to trash', icon: 'trash', keys: 'Del', run: () => this.trash(node) }],
    ];
  }

  private async moveElsewhere(node: OutlineNode): Promise<void> {
    const { notebook } = this;
    const { MoveDialog } = await import('./move-dialog');
    const target = await this.dialogs.open<MoveTarget>(MoveDialog, node);
    if (!target) return;
    const to = { parent: target.parent, index: Infinity };
    if (target.notebook === notebook) return this.move(node.id, to);
    const copy = randomId();
    this.bus.dispatch({
      type: 'node.transfer',
      notebook,
      node: node.id,
      target: target.notebook,
      copy,
      to,
    });
    await this.workspace.settled();
    const { documents, checkouts } = this.workspace;
    // If it is not there, the user has been told why.
    await documents.use(checkouts.key(target.notebook, OUTLINE), ({ doc }) => {
      if (Outline.of(doc).tree.get(copy))
        this.place.open(target.notebook, node.kind === 'section' ? undefined : copy);
    });
  }

  private leaveTrashedPage(): void {
    const page = this.place.page();
    if (page && this.place.tree()?.isInTrash(page)) this.place.open(this.notebook);
  }

  private destinationOf(node: OutlineNode, direction: Direction): Destination | null {
    const tree = this.place.tree();
    return tree && stepDestination(tree, node, direction);
  }

  private currentSection(): string | undefined {
    const tree = this.place.tree();
    const cursor = this.state.cursor();
    const path = tree && cursor && !tree.isInTrash(cursor) ? tree.pathTo(cursor) : [];
    return (path.findLast(({ kind }) => kind === 'section') ?? tree?.childrenOf(null)[0])?.id;
  }

  private add(kind: NodeKind, parent: string | null, title = ''): string {
    const node = randomId();
    this.bus.dispatch({
      type: 'node.create',
      notebook: this.notebook,
      node,
      kind,
      title,
      to: { parent, index: Infinity },
    });
    this.state.reveal(node);
    return node;
  }
}
