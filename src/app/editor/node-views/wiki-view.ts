import type { Node } from 'prosemirror-model';
import type { EditorView } from 'prosemirror-view';
import { auditTime, map, Observable, of, startWith, switchMap } from 'rxjs';
import { contentOf } from '../../core/notebook/page-content';
import { attachmentUrl, isShown } from '../../core/text/model/attachment-url';
import { nodes } from '../../core/text/model/schema';
import { parseWikiTarget, wikiLabel } from '../../core/text/model/wiki-target';
import { element } from '../../widgets/dom';
import type { EditorContext } from '../context/context';
import { currentTarget, followWikiLink, partNamed, watchTarget, type Resolved } from '../links/wiki-links';
import { BaseView } from './base-view';
import { mediaFor } from './media';

export type ShowDocument = (host: HTMLElement, doc: Node, context: EditorContext) => EditorView;

const REDRAW_MS = 500;

/** A link, or an embedded page or file. Inside an embedded page, further pages are only linked, so none holds itself. */
export class WikiView extends BaseView {
  readonly dom = element('span');

  constructor(
    node: Node,
    view: EditorView,
    position: () => number | undefined,
    private readonly show: ShowDocument | null,
  ) {
    super(node, view, position);
  }

  protected draw(): void {
    const parts$ = watchTarget(this.context, this.node.attrs).pipe(
      switchMap((resolved) => this.partsFor(resolved)),
    );
    this.drawing.add(parts$.subscribe((parts) => this.dom.replaceChildren(...parts)));
  }

  private partsFor(resolved: Resolved): Observable<HTMLElement[]> {
    const { target, embed } = this.node.attrs;
    const link = element('a', {
      role: 'link',
      className: resolved ? 'wiki-link' : 'wiki-link missing',
      textContent: wikiLabel(resolved && 'page' in resolved ? currentTarget(target, resolved.title) : target),
    });
    link.onclick = () => followWikiLink(this.context, this.node.attrs, link);
    this.dom.className = '';
    if (!embed || !resolved) return of([link]);
    const { heading, alias } = parseWikiTarget(target);
    if ('file' in resolved) {
      if (!isShown(resolved.file.name)) return of([link]);
      this.dom.className = 'image';
      this.dom.style.setProperty('--width', /^\d+/.test(alias) ? `${parseInt(alias)}px` : null);
      return mediaFor(this.context, attachmentUrl(resolved.file), resolved.file.name).pipe(
        map((media) => [media]),
      );
    }
    if (!this.show) return of([link]);
    this.dom.className = 'embed';
    return this.embedded(resolved.page, heading, this.show).pipe(map((body) => [link, body]));
  }

  private embedded(document: string, heading: string, show: ShowDocument): Observable<HTMLElement> {
    const context = { ...this.context, key: { ...this.context.key, document } };
    return context.workspace.documents.open(context.key).pipe(
      switchMap(({ doc, updates$ }) =>
        updates$.pipe(
          auditTime(REDRAW_MS),
          startWith(null),
          map(() => contentOf(doc)),
        ),
      ),
      switchMap(
        (whole) =>
          new Observable<HTMLElement>((subscriber) => {
            const part = heading ? partNamed(whole, heading) : null;
            const blocks = (part ? whole.cut(part.from, part.to) : whole).children.filter(
              ({ type }) => type !== nodes.front_matter,
            );
            const body = element('span', { className: 'embedded' });
            const view = show(body, nodes.doc.create(null, blocks), context);
            subscriber.next(body);
            return () => view.destroy();
          }),
      ),
    );
  }
}
