import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type * as Y from 'yjs';
import { byTurn, threadsOf, type Comment } from '../../core/notebook/comments';

type Quoted = Comment & { readonly quote: string };

const commentsOf = (page: Y.Doc): Map<string, Quoted> =>
  new Map(
    threadsOf(page).flatMap(({ quote, comments }) => comments.map((each) => [each.id, { ...each, quote }])),
  );

/** A page's comments as they were, with those that came and went on the way from `before`. */
@Component({
  selector: 'tl-comment-diff',
  template: `
    @if (comments().length) {
      <ul aria-label="Comments">
        @for (comment of comments(); track comment.id) {
          <li>
            <small class="quiet clip">
              <span [class]="comment.fate">Comment {{ comment.fate }}</span> ·
              <bdi>{{ comment.name }}</bdi> on <q dir="auto">{{ comment.quote }}</q>
            </small>
            <p dir="auto">{{ comment.body }}</p>
          </li>
        }
      </ul>
    }
  `,
  styles: `
    ul {
      margin: 12px 0 0;
      padding: 8px 0 0;
      border-top: 1px solid var(--line);
      list-style: none;
    }
    small {
      display: block;
    }
    p {
      margin: 0 0 8px;
      overflow-wrap: anywhere;
      white-space: pre-wrap;
    }
    .added {
      color: var(--accent);
    }
    .removed {
      color: var(--danger);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CommentDiff {
  readonly before = input.required<Y.Doc>();
  readonly after = input.required<Y.Doc>();

  protected readonly comments = computed(() => {
    const [before, after] = [commentsOf(this.before()), commentsOf(this.after())];
    return [...new Map([...before, ...after]).values()].sort(byTurn).map((comment) => ({
      ...comment,
      fate: !after.has(comment.id) ? 'removed' : before.has(comment.id) ? '' : 'added',
    }));
  });
}
