import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose } from '@angular/material/dialog';
import { randomId } from '../../core/bytes/ids';
import { mayWrite, newNotebookId } from '../../core/identity/grant';
import { PAGE_TEXT } from '../../core/notebook/block-page';
import { notebookLabel } from '../../core/notebook/library';
import { Outline } from '../../core/notebook/outline';
import { OUTLINE } from '../../core/storage/document-key';
import { insertion } from '../../core/text/flat/text-edit';
import { NO_FIELDS, PARAGRAPH, type Token } from '../../core/text/flat/tokens';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Place } from '../place/place';

/** Any site can link to the address that shares text, so nothing is added unasked. */
@Component({
  selector: 'tl-shared-dialog',
  imports: [DialogFrame, MatDialogClose],
  template: `
    <tl-dialog heading="Shared with Twinleaf">
      <label class="field"
        ><span>Title</span><input #title class="input" dir="auto" [value]="shared.title"
      /></label>
      <label class="field"
        ><span>Text</span><textarea #text class="input" rows="6" dir="auto" [value]="shared.text"></textarea>
      </label>
      <select #notebook class="input" aria-label="Notebook">
        @for (entry of notebooks; track entry.id) {
          <option [value]="entry.id" [selected]="entry.id === place.notebook()">
            {{ notebookLabel(entry.name) }}
          </option>
        }
        <option value="">A new notebook</option>
      </select>
      <div class="row end">
        <button class="button" mat-dialog-close>Cancel</button>
        <button
          class="button primary"
          mat-dialog-close
          (click)="add(notebook.value, title.value, text.value)"
        >
          Add as a page
        </button>
      </div>
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SharedDialog {
  private readonly workspace = inject(Workspace);
  protected readonly place = inject(Place);
  protected readonly shared = inject<{ title: string; text: string }>(MAT_DIALOG_DATA);
  protected readonly notebookLabel = notebookLabel;
  protected readonly notebooks = this.workspace.library
    .active()
    .filter(({ id }) => mayWrite(this.workspace.membership.roleOf(id)));

  protected add(chosen: string, title: string, text: string): void {
    const { bus, documents, checkouts, device } = this.workspace;
    const [notebook, node] = [chosen || newNotebookId(device.id), randomId()];
    if (!chosen) bus.dispatch({ type: 'notebook.create', notebook, name: 'Inbox', page: node });
    const tokens = text.split('\n').flatMap((line): Token[] => [
      { kind: 'marker', marker: PARAGRAPH },
      { kind: 'text', text: line, formats: NO_FIELDS },
    ]);
    const work = async (): Promise<void> =>
      documents.edit(checkouts.key(notebook, OUTLINE), ({ doc }) => {
        const parent = Outline.of(doc).tree.childrenOf(null)[0]?.id ?? randomId();
        if (!Outline.of(doc).tree.get(parent))
          bus.dispatch({
            type: 'node.create',
            notebook,
            node: parent,
            kind: 'section',
            title: 'Notes',
            to: { parent: null, index: 0 },
          });
        bus.dispatch(
          chosen
            ? { type: 'node.create', notebook, node, kind: 'page', title, to: { parent, index: Infinity } }
            : { type: 'node.rename', notebook, node, title },
        );
        const operations = [{ retain: 1 }, ...tokens.slice(1).map(insertion)];
        bus.dispatch({
          type: 'text.edit',
          document: checkouts.key(notebook, node),
          text: PAGE_TEXT,
          edit: { operations, markers: [] },
          typing: false,
        });
        this.place.open(notebook, node);
      });
    bus.track(work());
  }
}
