import { EnvironmentInjector, inject } from '@angular/core';
import { Router } from '@angular/router';
import type { DocumentKey } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Menus } from '../../widgets/menus';
import { Notices } from '../../widgets/notices';
import { Commenting } from './commenting';
import type { EditorContext } from './context';

export function injectContext(): (key: DocumentKey) => EditorContext {
  const router = inject(Router);
  const services = {
    workspace: inject(Workspace),
    injector: inject(EnvironmentInjector),
    commenting: inject(Commenting),
    dialogs: inject(Dialogs),
    menus: inject(Menus),
    notices: inject(Notices),
  };
  return (key) => ({
    ...services,
    key,
    openTag: (tag) => void router.navigate(['/n', key.notebook, 'tags'], { queryParams: { tag } }),
    openPage: (page, heading) =>
      void router.navigate(['/n', key.notebook, page], { queryParams: heading ? { heading } : {} }),
  });
}
