import type { Node } from 'prosemirror-model';
import type { EditorView } from 'prosemirror-view';
import { map, of, switchMap, type Observable } from 'rxjs';
import { attachmentUrl, isShown } from '../../core/text/model/attachment-url';
import { parseWikiTarget } from '../../core/text/model/wiki-target';
import { element } from '../../widgets/dom';
import { watchTarget, type Resolved } from '../links/wiki-links';
import { BaseView } from './base-view';
import { embeddedPage, type ShowDocument } from './embedded-page';
import { mediaFor } from './media';
import { pageLink } from './page-link';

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
    const link = pageLink(this.context, this.node.attrs, resolved, (url) => this.setAttributes({ url }));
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
    return embeddedPage(this.context, { page: resolved.page, heading }, this.show).pipe(
      map((body) => [link, body]),
    );
  }
}
