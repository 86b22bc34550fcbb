import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
  signal,
  viewChild,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import type { Node } from 'prosemirror-model';
import { NodeSelection, Selection, TextSelection, type EditorState } from 'prosemirror-state';
import { fromEvent, merge } from 'rxjs';
import { parseAttachmentUrl } from '../../core/text/model/attachment-url';
import { MAX_IMAGE_WIDTH } from '../../core/text/model/inline-specs';
import { nodes } from '../../core/text/model/schema';
import { Anchored, type Box } from '../../widgets/anchored';
import { Tool } from '../../widgets/tool';
import { Viewport } from '../../widgets/viewport';
import { suggestionAt } from '../commands/suggestions';
import { FORMATS, SELECTION_FORMATS } from '../input/formats';
import { enlarge } from '../links/enlarge';
import { linkAt, openLink, setLink } from '../links/web-links';
import { followWikiLink } from '../links/wiki-links';
import { FormatButtons } from '../toolbar/format-buttons';
import type { Editor } from '../view/editor';
import { inSameFormats, stateOf } from '../view/state-signal';

type Subject = 'image' | 'math' | 'wiki_link' | 'selection' | 'suggestion' | 'link';

/** The controls for what is selected or under the caret. */
@Component({
  selector: 'tl-bubble',
  imports: [Anchored, FormatButtons, Tool],
  templateUrl: './bubble.html',
  styleUrl: './bubble.scss',
  host: {
    '(focusin)': 'holdsFocus.set(true)',
    '(focusout)': 'holdsFocus.set(false)',
    '(mousedown)': 'keepFocus($event)',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Bubble {
  readonly editor = input.required<Editor>();
  private readonly touch = inject(Viewport).touch;
  private readonly field = viewChild<ElementRef<HTMLInputElement>>('field');
  private readonly caption = viewChild<ElementRef<HTMLInputElement>>('caption');
  private readonly dragging = signal(false);
  protected readonly holdsFocus = signal(false);
  protected readonly state = stateOf(this.editor, inSameFormats);
  protected readonly formats = { all: FORMATS, selection: SELECTION_FORMATS };
  protected readonly node = computed(() => selectedNode(this.state()));

  protected readonly subject = computed((): Subject | null => {
    const state = this.state();
    const { view } = this.editor();
    if (!state || !view.editable || this.dragging() || !(view.hasFocus() || this.holdsFocus())) return null;
    const { selection } = state;
    const atom = this.node()?.type;
    if (atom && [nodes.image, nodes.math, nodes.wiki_link].includes(atom)) return atom.name as Subject;
    // A phone shows a menu of its own at a selection, and has our toolbar at hand.
    if (selection instanceof TextSelection && !selection.empty)
      return this.touch() || selection.$from.parent.type.spec.code ? null : 'selection';
    const resting = !this.editor().typedLast;
    if (resting && suggestionAt(state)) return 'suggestion';
    return resting && selection.empty && linkAt(state) ? 'link' : null;
  });

  protected readonly href = computed(() => {
    const state = this.state();
    return String((state && linkAt(state)?.mark.attrs['href']) ?? '');
  });
  protected readonly file = computed(() => parseAttachmentUrl(this.node()?.attrs['src'] ?? this.href()));

  protected readonly anchor = (): Box | null => {
    const { view } = this.editor();
    const selection = this.state() && !view.isDestroyed && view.state.selection;
    if (!selection) return null;
    const whole = this.node() && view.nodeDOM(selection.from);
    if (whole instanceof Element) return whole.getBoundingClientRect();
    const { left, top } = view.coordsAtPos(selection.from);
    return { left: left - 24, top, bottom: view.coordsAtPos(selection.to).bottom };
  };

  constructor() {
    merge(
      fromEvent<PointerEvent>(window, 'pointerdown', { capture: true }),
      fromEvent(window, 'pointerup'),
      fromEvent(window, 'pointercancel'),
    )
      .pipe(takeUntilDestroyed())
      .subscribe(({ type, target }) => {
        const inText = target instanceof Element && this.editor().view.dom.contains(target);
        this.dragging.set(type === 'pointerdown' && inText);
        if (type === 'pointerup' && inText && target.closest('.math'))
          setTimeout(() => this.field()?.nativeElement.focus(), 50);
      });
    // Enter on a selected atom edits it, and a letter on a picture goes to its caption. They would otherwise replace it.
    fromEvent<KeyboardEvent>(window, 'keydown', { capture: true })
      .pipe(takeUntilDestroyed())
      .subscribe((event) => {
        const isLetter = /^.$/u.test(event.key) && !event.ctrlKey && !event.metaKey;
        if (isLetter && event.target === this.editor().view.dom) this.startCaption();
        const field =
          event.key === 'Enter' && event.target === this.editor().view.dom && this.field()?.nativeElement;
        if (!field) return;
        event.preventDefault();
        event.stopPropagation();
        field.focus();
      });
    afterRenderEffect(() => {
      const field = this.field()?.nativeElement;
      if (field && this.node()?.attrs['source'] === '') queueMicrotask(() => field.focus());
    });
  }

  private startCaption(): void {
    const field = this.caption()?.nativeElement;
    field?.focus();
    field?.setSelectionRange(field.value.length, field.value.length);
  }

  protected keepFocus(event: Event): void {
    if (!(event.target instanceof HTMLInputElement)) event.preventDefault();
  }

  protected set(name: string, value: unknown): void {
    const { view } = this.editor();
    if (selectedNode(view.state))
      view.dispatch(view.state.tr.setNodeAttribute(view.state.selection.from, name, value));
  }

  protected setWidth(width: number): void {
    this.set('width', Math.max(0, Math.min(MAX_IMAGE_WIDTH, Math.round(width) || 0)));
  }

  /** Back to the text, after the atom. An empty formula or link goes. */
  protected finish(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
    const { source, target } = this.node()?.attrs ?? {};
    this.editor().run(({ tr, selection }, dispatch) => {
      dispatch?.(
        (source ?? target) === '' ? tr.deleteSelection() : tr.setSelection(Selection.near(selection.$to)),
      );
      return true;
    });
  }

  protected open(event: Event): void {
    const { context } = this.editor();
    const attrs = this.node()?.attrs ?? {};
    if (attrs['target']) followWikiLink(context, attrs, event.currentTarget as Element);
    else openLink(context, attrs['src'] ?? this.href(), event.currentTarget as Element);
  }

  protected enlarge(): void {
    const { view } = this.editor();
    const image = view.dom.querySelector('.ProseMirror-selectednode > img');
    if (image instanceof HTMLImageElement) enlarge(image, () => view.focus());
  }

  protected unlink(): void {
    const { view } = this.editor();
    view.dispatch(setLink(view.state, ''));
  }
}

function selectedNode(state: EditorState | null): Node | null {
  return state?.selection instanceof NodeSelection ? state.selection.node : null;
}
