import { pageUrl } from '../../core/text/model/addresses';
import { parseWikiTarget, wikiLabel } from '../../core/text/model/wiki-target';
import { element } from '../../widgets/dom';
import type { EditorContext } from '../context/context';
import { currentTarget, followWikiLink, type Resolved, type WikiLink } from '../links/wiki-links';

/** A wiki link as it is drawn. `data-leads` is what hovering over it shows. */
export function pageLink(
  context: EditorContext,
  link: WikiLink,
  resolved: Resolved,
  pin?: (url: string) => void,
): HTMLElement {
  const target = String(link['target']);
  const page = resolved && 'page' in resolved ? resolved : null;
  const anchor = element('a', {
    role: 'link',
    className: resolved ? 'wiki-link' : 'wiki-link missing',
    textContent: wikiLabel(page ? currentTarget(target, page.title) : target),
    onclick: () => followWikiLink(context, link, anchor, pin),
  });
  if (page && !link['embed'])
    anchor.dataset['leads'] = pageUrl(page.page, parseWikiTarget(target).heading.replaceAll('%', '%25'));
  return anchor;
}
