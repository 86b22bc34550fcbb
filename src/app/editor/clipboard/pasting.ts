import { lazy } from '../../widgets/lazy';

export const pasting = lazy(() => import('./paste'));
