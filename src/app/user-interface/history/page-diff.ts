import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type * as Y from 'yjs';
import { rectOfBox, textNameOf } from '../../core/canvas/box';
import { around, grown, heightOf, widthOf } from '../../core/canvas/geometry';
import { svgPathOf } from '../../core/canvas/ink-outline';
import { sheetDiff, type Fated } from '../../core/history/sheet-diff';
import { textDiff } from '../../core/history/text-diff';
import { documentIn, textsOf } from '../../core/notebook/page-content';
import type { DocumentKey } from '../../core/storage/document-key';
import { CommentDiff } from './comment-diff';
import { ShownDocument } from './shown-document';

const FATES = ['added', 'removed', 'moved', 'edited'] as const;
const BOX_HEIGHT = 40;

/** A page as it was, with what changed on the way from `before`. */
@Component({
  selector: 'tl-page-diff',
  imports: [CommentDiff, ShownDocument],
  template: `
    @if (drawing(); as drawing) {
      <p class="row wrap">
        @for (count of drawing.counts; track count.label) {
          <span [class]="count.fate">{{ count.label }}</span>
        }
      </p>
      <svg
        role="img"
        aria-label="The canvas"
        [attr.viewBox]="drawing.viewBox"
        [style.max-width.px]="drawing.width"
      >
        @for (box of drawing.boxes; track $index) {
          <rect
            rx="6"
            [class]="box.fate"
            [attr.x]="box.minX"
            [attr.y]="box.minY"
            [attr.width]="box.maxX - box.minX"
            [attr.height]="box.maxY - box.minY"
          />
          <text [class]="box.fate" [attr.x]="box.minX + 10" [attr.y]="box.minY + 25">{{ box.words }}</text>
        }
        @for (stroke of drawing.strokes; track $index) {
          <path
            [class]="stroke.fate"
            [class.pen]="stroke.item.nib === 'pen'"
            [attr.d]="stroke.path"
            [attr.stroke-width]="stroke.item.width"
          />
        }
      </svg>
    }
    @for (doc of texts(); track doc) {
      <tl-shown-document [doc]="doc" [page]="page()" />
    }
    <tl-comment-diff [before]="before() ?? after()" [after]="after()" />
  `,
  styles: `
    svg {
      display: block;
      max-height: 45vh;
      margin: 0 auto 12px;
      stroke-linecap: round;
      stroke-linejoin: round;
    }
    :is(rect, path) {
      fill: none;
      stroke: currentColor;
    }
    :is(text, .pen) {
      fill: currentColor;
      stroke: none;
    }
    rect.removed {
      stroke-dasharray: 6;
    }
    .same {
      color: var(--quiet);
    }
    .added {
      color: var(--accent);
    }
    .removed {
      color: var(--danger);
    }
    .moved {
      color: var(--amber);
    }
    .edited {
      color: var(--blue);
    }
    tl-shown-document + tl-shown-document {
      margin-top: 8px;
      padding-top: 8px;
      border-top: 1px solid var(--line);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageDiff {
  /** Null to show the page with nothing marked. */
  readonly before = input.required<Y.Doc | null>();
  readonly after = input.required<Y.Doc>();
  readonly page = input.required<DocumentKey>();

  protected readonly texts = computed(() => {
    const [before, after] = [this.before(), this.after()];
    return [...new Set([...textsOf(after), ...(before ? textsOf(before) : [])])]
      .filter((text) => after.getText(text).length || before?.getText(text).length)
      .map((text) =>
        before ? textDiff(before.getText(text), after.getText(text)) : documentIn(after, text),
      );
  });

  protected readonly drawing = computed(() => {
    const [before, after] = [this.before() ?? this.after(), this.after()];
    const diff = sheetDiff(before, after);
    const boxes = diff.boxes.map(({ item, fate }) => ({
      ...rectOfBox(item, Math.max(item.height, BOX_HEIGHT)),
      fate,
      words: item.pdf
        ? `PDF, page ${item.pdf.page}`
        : documentIn(fate === 'removed' ? before : after, textNameOf(item.id)).textContent.slice(
            0,
            item.width / 9,
          ),
    }));
    const content = around([...boxes, ...diff.strokes.map(({ item }) => item)]);
    if (!content) return null;
    const area = grown(content, 10);
    const count = (
      items: readonly Fated<unknown>[],
      one: string,
      many: string,
    ): { fate: string; label: string }[] =>
      FATES.flatMap((fate) => {
        const { length } = items.filter((item) => item.fate === fate);
        return length ? { fate, label: `${length} ${length > 1 ? many : one} ${fate}` } : [];
      });
    return {
      boxes,
      width: widthOf(area),
      strokes: diff.strokes.map((stroke) => ({ ...stroke, path: svgPathOf(stroke.item) })),
      viewBox: [area.minX, area.minY, widthOf(area), heightOf(area)].join(' '),
      counts: [...count(diff.boxes, 'box', 'boxes'), ...count(diff.strokes, 'stroke', 'strokes')],
    };
  });
}
