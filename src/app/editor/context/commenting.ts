import { Injectable } from '@angular/core';
import { BehaviorSubject } from 'rxjs';
import type { CommentRange } from '../../core/notebook/comments';
import { holdTypingForField } from '../../widgets/type-ahead';

export interface CommentFocus {
  /** A thread that has no comment yet comes with its range. */
  readonly thread: string;
  readonly range?: CommentRange;
  /** Whether the page should scroll to it. */
  readonly reveal?: boolean;
}

/** Between the editors of a page and its panel of comments: whether that is open, and on which thread. */
@Injectable({ providedIn: 'root' })
export class Commenting {
  readonly open$ = new BehaviorSubject(false);
  readonly focus$ = new BehaviorSubject<CommentFocus | null>(null);

  show(focus: CommentFocus): void {
    if (focus.range) holdTypingForField();
    this.focus$.next(focus);
    this.open$.next(true);
  }
}
