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
import type { Profile } from '../../core/identity/settings-schema';
import type { Comment, Thread } from '../../core/notebook/comments';
import type { CommentSlot } from '../../core/notebook/unsent';
import { pathOf, type DocumentKey } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Commenting } from '../../editor/context/commenting';
import { Avatar } from '../../widgets/avatar';
import { Notices } from '../../widgets/notices';
import { Tool } from '../../widgets/tool';
import { when } from '../../widgets/when';
import { UnsentField } from './unsent-field';

@Component({
  selector: 'tl-comments-panel',
  imports: [Avatar, Tool, UnsentField],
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
  private readonly notices = inject(Notices);
  protected readonly commenting = inject(Commenting);
  protected readonly focus = toSignal(this.commenting.focus$, { requireSync: true });
  protected readonly showResolved = signal(false);
  protected readonly self = this.workspace.device.id;
  protected readonly when = when;

  protected readonly resolvedCount = computed(() => this.threads().filter(({ resolved }) => resolved).length);
  private readonly unsent = toSignal(this.workspace.unsent.all$, { requireSync: true });
  /** The field that is being typed in, which stays even while it is empty. */
  protected readonly writing = signal<CommentSlot | null>(null);
  /** The range of each thread in which the user has begun to write. */
  protected readonly begun = computed(() => {
    const slots = [...this.unsent().map(({ slot }) => slot), this.writing()];
    return new Map(
      slots.flatMap((slot) =>
        slot?.kind === 'comment' && pathOf(slot) === pathOf(this.document())
          ? [[slot.thread, slot.range]]
          : [],
      ),
    );
  });
  protected readonly shown = computed((): Thread[] => {
    const [threads, ranges, focus] = [this.threads(), new Map(this.begun()), this.focus()];
    if (focus?.range) ranges.set(focus.thread, focus.range);
    const empty = [...ranges]
      .filter(([id]) => !threads.some((thread) => thread.id === id))
      .map(([id, range]) => ({ ...range, id, resolved: false, comments: [] }));
    return [
      ...threads.filter(({ id, resolved }) => !resolved || this.showResolved() || this.begun().has(id)),
      ...empty,
    ];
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

  protected slotOf({ id: thread, text, from, to, quote }: Thread): CommentSlot {
    const { notebook, branch, document } = this.document();
    return { kind: 'comment', notebook, branch, document, thread, range: { text, from, to, quote } };
  }

  protected reveal(thread: Thread): void {
    const range = thread.comments.length ? undefined : this.slotOf(thread).range;
    this.commenting.show({ thread: thread.id, range, reveal: true });
  }

  protected send(thread: Thread, field: UnsentField, event: Event): void {
    const waiting = (): string => this.workspace.unsent.bodyOf(this.slotOf(thread));
    const typed = waiting();
    field.send(event);
    if (!typed || waiting()) return;
    this.writing.set(null);
    this.commenting.focus$.next({ thread: thread.id });
  }

  protected resolve({ id: thread, resolved }: Thread): void {
    this.workspace.bus.dispatch({
      type: 'comment.resolve',
      document: this.document(),
      thread,
      resolved: !resolved,
    });
  }

  protected remove(comment: Comment): void {
    const [{ bus }, document] = [this.workspace, this.document()];
    bus.dispatch({ type: 'comment.remove', document, id: comment.id });
    const undo = (): void => bus.dispatch({ type: 'comment.put back', document, comment });
    this.notices.say('The comment is deleted.', { label: 'Undo', run: undo });
  }

  protected close(): void {
    this.commenting.focus$.next(null);
    this.commenting.open$.next(false);
  }
}
