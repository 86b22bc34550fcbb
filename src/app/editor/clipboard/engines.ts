import { lazy } from '../../widgets/lazy';

/** Copying cannot wait for code, so an editor asks for both of these once it has the focus. */
export const markdown = lazy(() => import('./markdown-engine'));
export const pasting = lazy(() => import('./paste'));

/** Our own copies: a ProseMirror slice, and the notebook that its attachments are in. */
export const OWN_TYPE = 'application/x-twinleaf-text';
