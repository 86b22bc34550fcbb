import type { EnvironmentInjector } from '@angular/core';
import { Plugin, PluginKey, type EditorState } from 'prosemirror-state';
import type { DocumentKey } from '../../core/storage/document-key';
import type { Workspace } from '../../core/workspace';
import type { Dialogs } from '../../widgets/dialogs';
import type { Menus } from '../../widgets/menus';
import type { Notices } from '../../widgets/notices';
import type { Commenting } from './commenting';

/** What the parts of an editor need from the app around it. */
export interface EditorContext {
  readonly workspace: Pick<
    Workspace,
    'bus' | 'documents' | 'attachments' | 'membership' | 'settings' | 'views' | 'index' | 'network'
  >;
  readonly key: DocumentKey;
  readonly commenting: Commenting;
  readonly dialogs: Dialogs;
  readonly menus: Menus;
  readonly notices: Notices;
  readonly injector: EnvironmentInjector;
  openTag(tag: string): void;
  /** `heading` is the text of a heading to scroll to, or empty. */
  openPage(page: string, heading: string): void;
}

const key = new PluginKey<EditorContext>('context');

export function provideContext(context: EditorContext): Plugin {
  return new Plugin({ key, context });
}

export function contextOf(state: EditorState): EditorContext {
  return key.get(state)?.spec['context'] as EditorContext;
}
