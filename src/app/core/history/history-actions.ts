import type { Scope } from '../storage/document-key';

export type HistoryAction = Scope &
  (
    | { readonly type: 'history.commit'; readonly message: string }
    | {
        readonly type: 'history.tag';
        readonly commit: string;
        readonly tag: string;
        readonly present: boolean;
      }
    /** With no `page`, the whole notebook. */
    | { readonly type: 'history.restore'; readonly tree: string; readonly page?: string }
    /** With no `commit`, the draft starts from things as they are. This tab then works on it. */
    | { readonly type: 'history.draft'; readonly name: string; readonly commit?: string }
    | {
        readonly type: 'history.change draft';
        readonly values: { readonly name?: string; readonly shared?: true; readonly deleted?: boolean };
      }
    | { readonly type: 'history.merge'; readonly from: string }
    | { readonly type: 'history.prune'; readonly before: number; readonly commits: boolean }
    | { readonly type: 'history.erase'; readonly node: string }
  );

/** `undo` is the tree that was there before. */
export interface Restored extends Scope {
  readonly type: 'restored';
  readonly undo: string;
  readonly page?: string;
}

declare module '../bus/events' {
  interface Actions {
    history: HistoryAction;
  }
  interface Facts {
    history: Restored;
  }
}

export const HISTORY_ACTIONS = [
  'history.commit',
  'history.tag',
  'history.restore',
  'history.draft',
  'history.change draft',
  'history.merge',
  'history.prune',
  'history.erase',
] as const;
