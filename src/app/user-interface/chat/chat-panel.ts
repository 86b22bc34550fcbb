import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { nameOf } from '../../core/identity/contacts';
import { mayWrite } from '../../core/identity/grant';
import type { ChatMessage } from '../../core/notebook/chat';
import type { Slot } from '../../core/notebook/unsent';
import { parsePageUrl } from '../../core/text/model/addresses';
import { safeLink } from '../../core/text/model/safe-link';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';
import { follow } from '../../widgets/follow';
import { Tool } from '../../widgets/tool';
import { when } from '../../widgets/when';
import { UnsentField } from '../comments/unsent-field';
import { Panels } from '../place/panels';
import { Place } from '../place/place';

const LINK = /(\[\[[^[\]]+\]\]|https?:\/\/[^\s<>]*[^\s<>.,;:!?)])/;

@Component({
  selector: 'tl-chat-panel',
  imports: [Avatar, Tool, UnsentField],
  template: `
    <div class="row heading">
      <h2 class="grow">Chat</h2>
      <button tlTool="close" label="Close chat" (click)="panels.open.set(null)"></button>
    </div>
    <div #log class="log" role="log" aria-label="Messages" tabindex="0">
      @if (all().length > messages().length) {
        <button class="tool" type="button" (click)="count.set(count() * 2)">Show earlier messages</button>
      }
      @for (message of messages(); track message.id) {
        <article [class.found]="message.id === panels.message()">
          <div class="row">
            <tl-avatar aria-hidden="true" [person]="message" /><strong class="clip">{{ message.name }}</strong
            ><small class="quiet">{{ when(message.time) }}</small>
          </div>
          <p dir="auto">
            @for (part of message.parts; track $index) {
              @if (part.href) {
                <a rel="noopener" [href]="part.href" [target]="part.href.startsWith('#') ? '' : '_blank'">{{
                  part.text
                }}</a>
              } @else {
                <span [textContent]="part.text"></span>
              }
            }
          </p>
        </article>
      } @empty {
        <p class="quiet">Messages stay with the notebook, and reach those who are away when they are back.</p>
      }
    </div>
    @if (mayWrite(place.role())) {
      <div class="row send">
        <textarea
          #field
          #unsent="unsent"
          class="input"
          rows="1"
          dir="auto"
          aria-label="Message"
          placeholder="Message"
          [tlUnsent]="slot()"
          (keydown.enter)="send(unsent, $event)"
        ></textarea>
        @if (place.page(); as page) {
          <button tlTool="link" label="Link to this page" (click)="link(field, page); unsent.keep()"></button>
        }
        <button tlTool="send" label="Send" (click)="send(unsent, $event)"></button>
      </div>
    } @else {
      <p class="quiet">Viewers can read the chat, but not write in it.</p>
    }
  `,
  styles: `
    .log {
      --avatar: 20px;
      display: flex;
      flex: 1;
      flex-direction: column;
      gap: 10px;
      min-height: 0;
      overflow-y: auto;
    }
    article p {
      margin: 0 0 0 28px;
      overflow-wrap: anywhere;
      white-space: pre-wrap;
    }
    small {
      flex: none;
    }
    .found {
      border-radius: var(--radius);
      background: var(--tint);
    }
    .send {
      gap: 2px;
      align-items: flex-end;
    }
    textarea.input {
      max-height: 30vh;
      resize: none;
      field-sizing: content;
    }
  `,
  host: {
    role: 'complementary',
    'aria-label': 'Chat',
    class: 'side-panel unprinted',
    '(keydown.escape)': 'panels.open.set(null)',
    '(document:visibilitychange)': 'markRead()',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ChatPanel {
  private readonly workspace = inject(Workspace);
  private readonly log = viewChild.required<ElementRef<HTMLElement>>('log');
  protected readonly place = inject(Place);
  protected readonly panels = inject(Panels);
  protected readonly when = when;
  protected readonly mayWrite = mayWrite;
  protected readonly slot = computed((): Slot => ({ kind: 'chat', notebook: this.place.scope().notebook }));
  protected readonly count = signal(200);
  protected readonly all = follow<ChatMessage[]>(
    () => this.workspace.chat.watch(this.place.notebook() ?? ''),
    [],
  );
  protected readonly messages = computed(() => {
    const found = this.all().findIndex(({ id }) => id === this.panels.message());
    return this.all()
      .slice(Math.max(0, Math.min(this.all().length - this.count(), found < 0 ? Infinity : found)))
      .map((message) => {
        const contact = this.workspace.contacts.get(message.author);
        const parts = message.body
          .split(LINK)
          .map((text, index) => (index % 2 ? this.linkFor(text) : { text, href: null }));
        return { ...message, name: contact?.name ? nameOf(contact) : message.name, parts };
      });
  });

  constructor() {
    effect(() => this.all().length && untracked(() => this.markRead()));
    afterRenderEffect(() => {
      const log = (this.all(), this.panels.message(), this.log().nativeElement);
      (log.querySelector('.found') ?? log.lastElementChild)?.scrollIntoView({ block: 'nearest' });
    });
  }

  protected markRead(): void {
    if (!document.hidden)
      this.workspace.bus.dispatch({ type: 'chat.read', notebook: this.place.scope().notebook });
  }

  protected link(field: HTMLTextAreaElement, page: string): void {
    field.setRangeText(
      `[[${this.place.outline()?.labelOf(page).replace(/[[\]]/g, ' ')}]] `,
      field.selectionStart,
      field.selectionEnd,
      'end',
    );
    field.focus();
  }

  protected send(field: UnsentField, event: Event): void {
    field.send(event);
    this.panels.message.set(null);
  }

  private linkFor(text: string): { text: string; href: string | null } {
    if (!text.startsWith('[[')) return { text, href: safeLink(text) };
    const outline = this.place.outline();
    const page = parsePageUrl(outline?.resolve(text.slice(2, -2)) ?? '')?.page;
    return page && outline
      ? { text: outline.labelOf(page), href: `#/n/${this.place.notebook()}/${page}` }
      : { text, href: null };
  }
}
