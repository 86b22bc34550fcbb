import { lazy } from './lazy';

/** Menus and dialogs are a tenth of the app's script, and the first page needs neither. The shell asks for them once it is up. */
export const overlays = lazy(async () => {
  const [menu, ask, { MatDialog }] = await Promise.all([
    import('./menu'),
    import('./ask-dialog'),
    import('@angular/material/dialog'),
  ]);
  return { ...menu, ...ask, MatDialog };
});
