export const MAIN_BRANCH = 'main';
export const OUTLINE = 'outline';

/** Names one Y.Doc: a notebook's outline, or a page. */
export interface DocumentKey {
  readonly notebook: string;
  readonly branch: string;
  readonly document: string;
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
