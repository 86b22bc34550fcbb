/** Our own copies: a ProseMirror slice, and the notebook that its attachments are in. */
export const OWN_TYPE = 'application/x-twinleaf-text';
/** The same in HTML, where the clipboard takes no type of ours. */
export const OWN_ATTRIBUTE = 'data-twinleaf';
export const MARKDOWN_TYPE = 'text/markdown';
