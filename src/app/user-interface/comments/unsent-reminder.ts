import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { mayWrite } from '../../core/identity/grant';
import type { CommentSlot, UnsentText } from '../../core/notebook/unsent';
import { Workspace } from '../../core/workspace';
import { Commenting } from '../../editor/context/commenting';
import { Dialogs } from '../../widgets/dialogs';
import { Icon } from '../../widgets/icon';
import { Menus } from '../../widgets/menus';
import { Notices } from '../../widgets/notices';
import { Panels } from '../place/panels';
import { Place } from '../place/place';

const LONGEST_LABEL = 40;

/** Leads back to the notebook's unsent comments and chat message, whenever they are not in view. */
@Component({
  selector: 'tl-unsent-reminder',
  imports: [Icon],
  template: `
    @if (hidden()[0]; as first) {
      <section class="banner quiet" aria-label="Not sent">
        <tl-icon [name]="first.slot.kind === 'chat' ? 'chat' : 'comments'" />
        <span class="clip">
          @if (hidden().length > 1) {
            You have {{ hidden().length }} unsent messages.
          } @else {
            Not sent: <bdi>{{ first.body }}</bdi>
          }
        </span>
        <button
          class="button"
          type="button"
          [attr.aria-haspopup]="hidden().length > 1 ? 'menu' : null"
          (click)="hidden().length > 1 ? choose($event) : show(first)"
        >
          Show
        </button>
      </section>
    }
  `,
  styles: '.banner { flex-wrap: nowrap; padding-block: 4px } .button { flex: none }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UnsentReminder {
  readonly texts = input.required<readonly UnsentText[]>();
  private readonly workspace = inject(Workspace);
  private readonly place = inject(Place);
  private readonly panels = inject(Panels);
  private readonly menus = inject(Menus);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);
  private readonly commenting = inject(Commenting);
  private readonly commentsOpen = toSignal(this.commenting.open$, { requireSync: true });

  protected readonly hidden = computed(() =>
    this.texts().filter((text) => this.obstacleTo(text) || !this.isInView(text)),
  );

  protected choose(event: Event): void {
    this.menus.open(event, [
      this.hidden().map((text) => ({
        label: text.body.length > LONGEST_LABEL ? `${text.body.slice(0, LONGEST_LABEL)}…` : text.body,
        icon: text.slot.kind === 'chat' ? 'chat' : 'comments',
        run: () => this.show(text),
      })),
    ]);
  }

  protected show(text: UnsentText): void {
    const [{ slot }, reason] = [text, this.obstacleTo(text)];
    if (reason) return void this.showStranded(text, reason);
    if (slot.kind !== 'comment') return this.panels.open.set('chat');
    // On a phone one panel covers the other.
    this.panels.open.set(null);
    this.place.show({ notebook: slot.notebook, page: slot.document }, { thread: slot.thread });
  }

  private isInView({ slot }: UnsentText): boolean {
    return slot.kind === 'comment'
      ? this.commentsOpen() && slot.document === this.place.page()
      : this.panels.open() === 'chat';
  }

  /** Why it cannot be sent from here. Empty if it can. */
  private obstacleTo({ slot }: UnsentText): string {
    if (!mayWrite(this.place.role())) return 'You can no longer write in this notebook.';
    if (slot.kind !== 'comment') return '';
    if (slot.branch !== this.place.branch())
      return 'This comment was begun in another draft of the notebook.';
    return this.isPageGone(slot) ? 'The page that this comment was for has been deleted.' : '';
  }

  private isPageGone({ document }: CommentSlot): boolean {
    const tree = this.place.tree();
    return !!tree && !tree.get(document);
  }

  private async showStranded({ slot, body }: UnsentText, reason: string): Promise<void> {
    const { StrandedDialog } = await import('./stranded-dialog');
    if (!(await this.dialogs.open(StrandedDialog, { reason, body }))) return;
    const write = (body: string): void => this.workspace.bus.dispatch({ type: 'unsent.write', slot, body });
    write('');
    this.notices.say('Discarded.', { label: 'Undo', run: () => write(body) });
  }
}
