import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
  signal,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { nameOf } from '../../core/identity/contacts';
import { randomId } from '../../core/identity/ids';
import type { Profile } from '../../core/identity/settings-schema';
import type { Comment, Thread } from '../../core/notebook/comments';
import type { DocumentKey } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Commenting } from '../../editor/commenting';
import { Avatar } from '../../widgets/avatar';
import { Tool } from '../../widgets/tool';
import { when } from '../../widgets/when';

@Component({
  selector: 'tl-comments-panel',
  imports: [Avatar, Tool],
  templateUrl: './comments-panel.html',
  styleUrl: './comments-panel.scss',
  host: { role: 'complementary', 'aria-label': 'Comments', class: 'side-panel unprinted' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CommentsPanel {
  readonly document = input.required<DocumentKey>();
  readonly threads = input.required<readonly Thread[]>();
  readonly editable = input.required<boolean>();
  private readonly workspace = inject(Workspace);
  protected readonly commenting = inject(Commenting);
  protected readonly focus = toSignal(this.commenting.focus$, { requireSync: true });
  protected readonly showResolved = signal(false);
  protected readonly self = this.workspace.device.id;
  protected readonly when = when;

  protected readonly resolvedCount = computed(() => this.threads().filter(({ resolved }) => resolved).length);
  protected readonly shown = computed((): Thread[] => {
    const { thread: id = '', range } = this.focus() ?? {};
    const draft =
      range && !this.threads().some((each) => each.id === id)
        ? [{ ...range, id, resolved: false, comments: [] }]
        : [];
    return [...this.threads().filter(({ resolved }) => !resolved || this.showResolved()), ...draft];
  });

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    afterRenderEffect(() => {
      const card = this.focus() && host.querySelector('.current');
      card?.scrollIntoView({ block: 'nearest' });
      if (this.focus()?.range) card?.querySelector('textarea')?.focus();
    });
  }

  protected authorOf(comment: Comment): Profile {
    const contact = this.workspace.contacts.get(comment.author);
    return contact?.name ? { name: nameOf(contact), colour: contact.colour } : comment;
  }

  protected send({ id: thread, comments }: Thread, field: HTMLTextAreaElement, event: Event): void {
    if ((event as KeyboardEvent).isComposing) return;
    event.preventDefault();
    const body = field.value.trim();
    if (!body) return;
    const range = comments.length ? undefined : this.focus()?.range;
    this.workspace.bus.dispatch({
      type: 'comment.add',
      document: this.document(),
      id: randomId(),
      thread,
      body,
      range,
    });
    field.value = '';
    this.commenting.drafts.delete(thread);
    this.commenting.focus$.next({ thread });
  }

  protected resolve({ id: thread, resolved }: Thread): void {
    this.workspace.bus.dispatch({
      type: 'comment.resolve',
      document: this.document(),
      thread,
      resolved: !resolved,
    });
  }

  protected remove(id: string): void {
    this.workspace.bus.dispatch({ type: 'comment.remove', document: this.document(), id });
  }

  protected close(): void {
    this.commenting.focus$.next(null);
    this.commenting.open$.next(false);
  }
}
