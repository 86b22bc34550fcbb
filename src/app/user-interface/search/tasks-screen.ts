import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { mayWrite } from '../../core/identity/grant';
import type { Mention } from '../../core/search/lookups';
import { setTask } from '../../core/search/page-edits';
import type { Passage } from '../../core/search/page-facts';
import { Workspace } from '../../core/workspace';
import { Notices } from '../../widgets/notices';
import { IndexStatus } from './index-status';

@Component({
  selector: 'tl-tasks-screen',
  imports: [IndexStatus, RouterLink],
  template: `
    <h1>Open tasks</h1>
    <tl-index-status />
    @for (page of pages().slice(0, shown()); track page.notebook + page.page) {
      <h2 class="clip">
        <a [routerLink]="['/n', page.notebook, page.page]"
          ><bdi>{{ page.title }}</bdi></a
        >
        <small class="quiet">{{ page.trail.join(' / ') }}</small>
      </h2>
      @for (task of page.passages; track task.words + task.text + task.position) {
        <label class="choice"
          ><input
            #box
            type="checkbox"
            [disabled]="!mayTick(page)"
            (change)="tick(page, task, box.checked)"
          /><bdi>{{ task.words }}</bdi></label
        >
      }
    } @empty {
      <p class="quiet">There are none. To make one, type [] and a space at the start of a line.</p>
    }
    @if (pages().length > shown()) {
      <p><button class="button" type="button" (click)="shown.set(shown() * 2)">Show more</button></p>
    }
  `,
  styles:
    ':host h2 { margin: 24px 0 4px } a { color: inherit; text-decoration: none } small { margin-left: 8px; font-weight: 400 }',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TasksScreen {
  private readonly workspace = inject(Workspace);
  private readonly notices = inject(Notices);
  protected readonly pages = toSignal(
    this.workspace.index.watch((index) => index.openTasks()),
    { initialValue: [] },
  );
  protected readonly shown = signal(100);

  protected mayTick({ notebook }: Mention): boolean {
    return mayWrite(this.workspace.membership.roleOf(notebook));
  }

  protected tick({ notebook, page }: Mention, task: Passage, done: boolean): void {
    const set = (checked: boolean): void =>
      setTask(this.workspace, this.workspace.checkouts.key(notebook, page), task, checked);
    set(done);
    if (done) this.notices.say('The task is done.', { label: 'Undo', run: () => set(false) });
  }
}
