import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  input,
  viewChild,
} from '@angular/core';
import type { Node } from 'prosemirror-model';
import { textNameOf, type Box, type Layout } from '../../core/canvas/box';
import { nodes } from '../../core/text/model/schema';
import { continueAtEnd } from '../../editor/commands/toggles';
import { RichText } from '../../editor/rich-text';
import { stateOf } from '../../editor/view/state-signal';
import type { Board } from '../board/board';

export function isPicture({ childCount, firstChild }: Node): boolean {
  return childCount === 1 && firstChild?.childCount === 1 && firstChild.firstChild?.type === nodes.image;
}

@Component({
  selector: 'tl-text-box',
  imports: [RichText],
  template: `
    <tl-rich-text
      class="box-text"
      [class.picture]="picture()"
      label="Text box"
      [page]="board().page"
      [text]="text()"
      [editable]="board().editable()"
      [active]="editing()"
      [layout]="layout()"
    />
    <!-- A selected box, or a picture, is dragged as a whole. Otherwise only the bar above it is. -->
    <div
      aria-hidden="true"
      [class]="covered() ? 'cover' : 'bar'"
      [attr.data-grab]="box().id"
      (dblclick)="board().editing.set(box())"
    ></div>
  `,
  styleUrl: './text-box.scss',
  host: {
    '[class.editing]': 'editing()',
    '(focusin)': 'enter()',
    '(focusout)': 'leave($event)',
    '(keydown.escape)': 'escape()',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TextBox {
  readonly board = input.required<Board>();
  readonly box = input.required<Box>();
  readonly layout = input.required<Layout>();
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly richText = viewChild.required(RichText);
  readonly editor = computed(() => this.richText().editor());
  private readonly state = stateOf(this.editor);

  protected readonly text = computed(() => textNameOf(this.box().id));
  protected readonly editing = computed(() => this.board().editing()?.id === this.box().id);
  protected readonly picture = computed(
    () => this.layout() === 'rich' && isPicture(this.state()?.doc ?? nodes.doc.create()),
  );
  protected readonly covered = computed(
    () => !this.editing() && (this.picture() || this.board().selection().has(this.box().id)),
  );

  constructor() {
    const sizes = new ResizeObserver(
      () => this.host.offsetHeight && this.board().measured(this.box().id, this.host.offsetHeight),
    );
    sizes.observe(this.host);
    inject(DestroyRef).onDestroy(() => sizes.disconnect());
    afterRenderEffect(() => {
      if (!this.editing() || this.host.contains(document.activeElement)) return;
      if (this.layout() === 'source') this.host.querySelector<HTMLElement>('.cm-content')?.focus();
      else this.editor()?.run((state, dispatch) => !isPicture(state.doc) && continueAtEnd(state, dispatch));
    });
  }

  protected enter(): void {
    this.board().select([]);
    if (!this.editing()) this.board().editing.set(this.box());
  }

  /** The toolbar, its menus and dialogs act on the box, so going to those is not leaving it. */
  protected leave({ relatedTarget }: FocusEvent): void {
    const gone =
      relatedTarget instanceof Element &&
      !this.host.contains(relatedTarget) &&
      !relatedTarget.closest('.tools, .cdk-overlay-container');
    if (gone && this.editing()) this.board().editing.set(null);
  }

  protected escape(): void {
    this.board().editing.set(null);
    this.board().select([this.box().id]);
    this.host.closest<HTMLElement>('[role=region]')?.focus();
  }
}
