import { lazy } from '../../widgets/lazy';

/** Copying cannot wait for code, so an editor asks for this once it has the focus. */
export const markdown = lazy(() => import('./markdown-engine'));
