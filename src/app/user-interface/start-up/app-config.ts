import { ANIMATION_MODULE_TYPE, type ApplicationConfig, type Type } from '@angular/core';
import { provideRouter, withHashLocation, withRouterConfig, type Routes } from '@angular/router';
import { Workspace } from '../../core/workspace';
import { NotebookScreen } from '../pages/notebook-screen';
import { NotFound } from '../place/not-found';

const welcome = async (): Promise<Type<unknown>> => (await import('../shell/welcome')).Welcome;

const routes: Routes = [
  { path: '', loadComponent: welcome, data: { label: 'Welcome' } },
  { path: 'join/:invitation', loadComponent: welcome, data: { label: 'Welcome' } },
  {
    path: 'notebooks',
    loadComponent: async () => (await import('../notebooks/notebook-list')).NotebookList,
    data: { label: 'Notebooks' },
  },
  {
    path: 'contacts',
    loadComponent: async () => (await import('../contacts/contact-list')).ContactList,
    data: { label: 'Contacts' },
  },
  {
    path: 'settings',
    loadComponent: async () => (await import('../settings/settings-screen')).SettingsScreen,
    data: { label: 'Settings' },
  },
  {
    path: 'tasks',
    loadComponent: async () => (await import('../search/tasks-screen')).TasksScreen,
    data: { label: 'Tasks' },
  },
  {
    path: 'n/:notebook/tags',
    loadComponent: async () => (await import('../search/tags-screen')).TagsScreen,
    data: { label: 'Tags' },
  },
  {
    path: 'servers',
    loadComponent: async () => (await import('../servers/servers-screen')).ServersScreen,
    data: { label: 'Servers' },
  },
  { path: 'n/:notebook', component: NotebookScreen },
  {
    path: 'n/:notebook/trash',
    loadComponent: async () => (await import('../notebooks/trash-screen')).TrashScreen,
    data: { label: 'Trash' },
  },
  {
    path: 'n/:notebook/files',
    loadComponent: async () => (await import('../notebooks/files-screen')).FilesScreen,
    data: { label: 'Files' },
  },
  { path: 'n/:notebook/:page', component: NotebookScreen },
  { path: '**', component: NotFound, data: { label: 'Not found' } },
];

export function appConfig(workspace: Workspace): ApplicationConfig {
  const { lastUrl } = workspace.views;
  if (!location.hash && lastUrl)
    history.replaceState(null, '', `${location.href.replace(/#$/, '')}#${lastUrl}`);
  return {
    providers: [
      { provide: Workspace, useValue: workspace },
      { provide: ANIMATION_MODULE_TYPE, useValue: 'NoopAnimations' },
      // Routes live in the fragment, so that deep links need nothing from the host.
      provideRouter(routes, withHashLocation(), withRouterConfig({ onSameUrlNavigation: 'reload' })),
    ],
  };
}
