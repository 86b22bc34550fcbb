import { bootstrapApplication } from '@angular/platform-browser';
import { appConfig } from './app/user-interface/start-up/app-config';
import { Shell } from './app/user-interface/shell/shell';
import { openWorkspace } from './app/user-interface/start-up/open-workspace';
import { showStartUpFailure } from './app/user-interface/start-up/start-up-failure';

openWorkspace()
  .then((workspace) => bootstrapApplication(Shell, appConfig(workspace)))
  .catch(showStartUpFailure);
