import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { defer, of, switchMap } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import type { Box } from '../../core/canvas/box';
import { parseAttachmentUrl } from '../../core/text/model/attachment-url';
import { ABSENCES } from '../../editor/context/attachment-files';
import type { Board } from '../board/board';

@Component({
  selector: 'tl-pdf-page',
  template: '',
  styles: `
    :host {
      display: grid;
      place-items: center;
      background: light-dark(#fff, #232a2c);
      box-shadow:
        0 0 0 1px var(--line),
        0 2px 10px #0002;
      color: var(--quiet);
    }
    :host ::ng-deep canvas {
      position: absolute;
      width: 100%;
      height: 100%;
    }
    // The default ink is light in the dark theme, so the paper under it has to be dark.
    :host-context([data-theme='dark']) ::ng-deep canvas {
      filter: invert(0.86) hue-rotate(180deg);
    }
  `,
  host: { role: 'img', '[attr.aria-label]': 'label()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PdfPage {
  readonly board = input.required<Board>();
  readonly box = input.required<Box>();
  private readonly src = computed(() => this.box().pdf?.src ?? '');
  private readonly number = computed(() => this.box().pdf?.page ?? 1);
  protected readonly label = computed(() => `${parseAttachmentUrl(this.src())?.name}, page ${this.number()}`);
  /** In steps, so that a zoom does not draw it anew in every frame. */
  private readonly pixels = computed(() => {
    const { width, scale } = this.box();
    return width * 2 ** (Math.ceil(2 * Math.log2(scale * this.board().camera.zoom * devicePixelRatio)) / 2);
  });

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    effect((onCleanup) => {
      const [{ context }, src, number, pixels] = [this.board(), this.src(), this.number(), this.pixels()];
      if (!host.firstChild) host.textContent = `Waiting for ${this.label()}`;
      const { hash = '', name } = parseAttachmentUrl(src) ?? {};
      const drawn$ = defer(() => import('./pdf-files')).pipe(
        switchMap(({ watchPdf, renderPage }) =>
          watchPdf(context, src).pipe(switchMap((pdf) => renderPage(pdf, number, pixels))),
        ),
      );
      const subscription = context.workspace.attachments
        .watchWhereabouts(context.key.notebook, hash)
        .pipe(switchMap((state) => (state === 'here' ? drawn$ : of(`${name} ${ABSENCES[state]}`))))
        .subscribe({
          next: (shown) => host.replaceChildren(shown),
          error: (error) => (host.textContent = messageOf(error)),
        });
      onCleanup(() => subscription.unsubscribe());
    });
  }
}
