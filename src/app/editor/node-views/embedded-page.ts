import type { Node } from 'prosemirror-model';
import type { EditorView } from 'prosemirror-view';
import { auditTime, map, Observable, startWith, switchMap } from 'rxjs';
import { contentOf } from '../../core/notebook/page-content';
import { nodes } from '../../core/text/model/schema';
import { element } from '../../widgets/dom';
import type { EditorContext } from '../context/context';
import { partNamed } from '../links/wiki-links';

export type ShowDocument = (host: HTMLElement, doc: Node, context: EditorContext) => EditorView;

const REDRAW_MS = 500;

/** Another page of the notebook, as it changes. */
export function watchPage({ workspace, key }: EditorContext, document: string): Observable<Node> {
  return workspace.documents.open({ ...key, document }).pipe(
    switchMap(({ doc, updates$ }) =>
      updates$.pipe(
        auditTime(REDRAW_MS),
        startWith(null),
        map(() => contentOf(doc)),
      ),
    ),
  );
}

/** A page or the part of it that `heading` names, to read. `most` is a number of blocks. */
export function embeddedPage(
  context: EditorContext,
  { page, heading }: { page: string; heading: string },
  show: ShowDocument,
  most = Infinity,
): Observable<HTMLElement> {
  return watchPage(context, page).pipe(
    switchMap(
      (whole) =>
        new Observable<HTMLElement>((subscriber) => {
          const part = heading ? partNamed(whole, heading) : null;
          const blocks = (part ? whole.cut(part.from, part.to) : whole).children
            .filter(({ type }) => type !== nodes.front_matter)
            .slice(0, most);
          const body = element('span', { className: 'embedded' });
          const view = show(body, nodes.doc.create(null, blocks), {
            ...context,
            key: { ...context.key, document: page },
          });
          subscriber.next(body);
          return () => view.destroy();
        }),
    ),
  );
}
