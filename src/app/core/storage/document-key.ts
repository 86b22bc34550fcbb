export const MAIN_BRANCH = 'main';
export const OUTLINE = 'outline';
/** A branch's commits and tags. */
export const HISTORY = 'history';
export const CHAT = 'chat';
/** Of an object of history, such as a tree. */
export const NAME_LENGTH = 52;

/** Names one Y.Doc: a notebook's outline, or a page. */
export interface DocumentKey {
  readonly notebook: string;
  readonly branch: string;
  readonly document: string;
}

/** One branch of one notebook. */
export type Scope = Omit<DocumentKey, 'document'>;

/** The tree whose states a branch's documents start as. Empty for the main branch. */
export function baseOf(branch: string): string {
  return branch.length < NAME_LENGTH ? '' : branch.slice(0, NAME_LENGTH);
}

/** Whether a document is part of a notebook's versions. Its commits and its chat are not. */
export function hasVersions(document: string): boolean {
  return document !== HISTORY && document !== CHAT;
}

/** Whether it is a tree alone, which can only be read. */
export function isVersion(branch: string): boolean {
  return branch.length === NAME_LENGTH;
}

export function documentKey(notebook: string, document: string): DocumentKey {
  return { notebook, branch: MAIN_BRANCH, document };
}

/** The key as one string. No part contains a slash. */
export function pathOf({ notebook, branch, document }: DocumentKey): string {
  return `${notebook}/${branch}/${document}`;
}

export function keyOf(path: string): DocumentKey {
  const [notebook = '', branch = '', document = ''] = path.split('/');
  return { notebook, branch, document };
}
