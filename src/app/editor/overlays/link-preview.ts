import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  inject,
  input,
  signal,
  viewChild,
  type Signal,
} from '@angular/core';
import { distinctUntilChanged, filter, fromEvent, map, merge, of, switchMap, timer } from 'rxjs';
import { parsePageUrl } from '../../core/text/model/addresses';
import { decodePath } from '../../core/text/model/attachment-url';
import { Anchored, type Box } from '../../widgets/anchored';
import { follow } from '../../widgets/follow';
import { embeddedPage } from '../node-views/embedded-page';
import { showDocument } from '../node-views/node-views';
import type { Editor } from '../view/editor';

const [OPEN_MS, CLOSE_MS] = [500, 250];
const BLOCKS = 30;

/** The start of the page that the link under the mouse leads to. */
@Component({
  selector: 'tl-link-preview',
  imports: [Anchored],
  template: `
    @if (link()) {
      <div #frame role="tooltip" [tlAnchored]="anchor"></div>
    }
  `,
  styles: 'div { width: min(440px, 92vw); max-height: 240px; padding: 12px 16px; overflow: auto }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LinkPreview {
  readonly editor = input.required<Editor>();
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly frame = viewChild<ElementRef<HTMLElement>>('frame');

  protected readonly link: Signal<HTMLElement | null> = follow<HTMLElement | null>(() => {
    const { dom } = this.editor().view;
    const hovered$ = fromEvent<PointerEvent>(document, 'pointerover').pipe(
      filter(({ pointerType, buttons }) => pointerType === 'mouse' && !buttons),
      map(({ target }) => {
        const link = (target as Element).closest<HTMLElement>('[data-leads], [data-href^="page:"]');
        return this.host.contains(target as Node) ? this.link() : dom.contains(link) ? link : null;
      }),
    );
    return merge(
      hovered$,
      merge(fromEvent(dom, 'keydown'), fromEvent(dom, 'pointerdown')).pipe(map(() => undefined)),
    ).pipe(
      distinctUntilChanged(),
      switchMap((link) =>
        link === undefined ? of(null) : timer(link ? OPEN_MS : CLOSE_MS).pipe(map(() => link)),
      ),
      distinctUntilChanged(),
    );
  }, null);

  /** Its height decides on which side of the link it fits. */
  private readonly drawn = signal<HTMLElement | null>(null);
  protected readonly anchor = (): Box | null => (this.drawn(), this.link()?.getBoundingClientRect() ?? null);

  constructor() {
    effect((onCleanup) => {
      const [frame, { leads, href = '' } = {}] = [this.frame()?.nativeElement, this.link()?.dataset];
      const to = parsePageUrl(leads ?? href);
      if (!frame || !to) return;
      const shown = embeddedPage(
        this.editor().context,
        { ...to, heading: decodePath(to.heading) },
        showDocument,
        BLOCKS,
      ).subscribe((body) => {
        this.drawn.set(body);
        frame.replaceChildren(
          body.textContent.trim() || body.querySelector('.image') ? body : 'This page is empty.',
        );
      });
      onCleanup(() => shown.unsubscribe());
    });
  }
}
