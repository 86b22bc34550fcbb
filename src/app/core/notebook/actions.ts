import type { Layout } from '../canvas/box';
import type { Shift } from '../canvas/geometry';
import type { SheetEdit } from '../canvas/sheet-edits';
import type { DocumentKey } from '../storage/document-key';
import type { Anchor } from '../text/flat/anchor';
import type { TextEdit } from '../text/flat/text-edit';

// Whoever dispatches an action chooses the IDs of what it creates, and so can open the result at once.

export type NotebookAction =
  | {
      readonly type: 'notebook.create';
      readonly notebook: string;
      readonly name: string;
      readonly page: string;
    }
  | { readonly type: 'notebook.rename'; readonly notebook: string; readonly name: string }
  | { readonly type: 'notebook.duplicate'; readonly notebook: string; readonly copy: string }
  | { readonly type: 'notebook.move'; readonly notebook: string; readonly index: number }
  | { readonly type: 'notebook.trash'; readonly notebook: string; readonly trashed: boolean }
  | { readonly type: 'notebook.erase'; readonly notebook: string }
  | { readonly type: 'notebook.offer'; readonly notebook: string; readonly offered: boolean };

export type AttachmentAction =
  | { readonly type: 'attachment.delete'; readonly notebook: string; readonly hash: string }
  | {
      readonly type: 'attachment.add';
      readonly notebook: string;
      readonly hash: string;
      readonly name: string;
      readonly blob: Blob;
    }
  | {
      readonly type: 'attachment.copy';
      readonly from: string;
      readonly notebook: string;
      readonly hashes: readonly string[];
    };

/** A `page` is a block page. */
export type NodeKind = 'section' | 'page' | 'canvas';

/** A spot in an outline. `index` counts the parent's visible children, the moved node left out. */
export interface Destination {
  readonly parent: string | null;
  readonly index: number;
}

interface OnNode {
  readonly notebook: string;
  readonly node: string;
}

export type OutlineAction =
  | (OnNode & {
      readonly type: 'node.create';
      readonly kind: NodeKind;
      readonly title: string;
      readonly to: Destination;
    })
  | (OnNode & {
      readonly type: 'node.rename';
      readonly title: string;
      /** The title before this round of typing, under which links may know it. */
      readonly formerly?: string;
      /** Whether part of the title was edited, and not all of it replaced. */
      readonly typing?: boolean;
    })
  | (OnNode & { readonly type: 'node.star'; readonly starred: boolean })
  | (OnNode & { readonly type: 'node.from template'; readonly copy: string; readonly parent: string })
  | (OnNode & { readonly type: 'node.to template'; readonly copy: string })
  | (OnNode & { readonly type: 'node.day'; readonly title: string })
  | (OnNode & { readonly type: 'node.move'; readonly to: Destination })
  | (OnNode & { readonly type: 'node.duplicate'; readonly copy: string })
  | (OnNode & {
      readonly type: 'node.transfer';
      readonly target: string;
      readonly copy: string;
      readonly to: Destination;
    })
  | (OnNode & { readonly type: 'node.trash' })
  | (OnNode & { readonly type: 'node.restore' });

export type TextAction =
  | {
      readonly type: 'text.edit';
      readonly document: DocumentKey;
      /** The name of the Y.Text in the page. */
      readonly text: string;
      readonly edit: TextEdit;
      readonly typing: boolean;
    }
  | { readonly type: 'page.undo'; readonly document: DocumentKey }
  | { readonly type: 'page.redo'; readonly document: DocumentKey };

export interface SheetAction {
  readonly type: 'sheet.edit';
  readonly document: DocumentKey;
  readonly edits: readonly SheetEdit[];
  /** How it is undone. By default it is a step of its own. */
  readonly undo?: 'step' | 'with the last' | 'never';
}

export interface CanvasView {
  readonly camera: Shift;
  /** By box. */
  readonly layouts: Readonly<Record<string, Layout>>;
}

export interface NotebookView {
  readonly page: string | null;
  /** In a large notebook: what it takes to show that page before the outline has been read. */
  readonly preview?: { readonly kind: NodeKind; readonly title: string };
  readonly branch: string;
  readonly collapsed: readonly string[];
}

export type ViewAction =
  | { readonly type: 'branch.switch'; readonly notebook: string; readonly branch: string }
  | { readonly type: 'view.canvas'; readonly document: DocumentKey; readonly values: Partial<CanvasView> }
  | {
      readonly type: 'view.folds';
      readonly document: DocumentKey;
      readonly text: string;
      readonly heads: readonly Anchor[];
    }
  | { readonly type: 'view.visit'; readonly url: string }
  | { readonly type: 'view.change'; readonly notebook: string; readonly values: Partial<NotebookView> };

declare module '../bus/events' {
  interface Actions {
    notebook: NotebookAction | AttachmentAction | OutlineAction | TextAction | SheetAction | ViewAction;
  }
}
