import { randomId } from '../../core/bytes/ids';
import { element } from '../../widgets/dom';
import { lazy } from '../../widgets/lazy';

const katex = lazy(async () => {
  document.head.append(element('link', { rel: 'stylesheet', href: 'katex.css' }));
  return (await import('katex')).default;
});
const mermaid = lazy(async () => (await import('mermaid')).default);

/** Rejects with what is wrong with the formula. */
export async function renderMath(source: string, displayMode: boolean): Promise<HTMLElement> {
  const rendered = element('span');
  (await katex()).render(source, rendered, { displayMode, strict: 'ignore', maxSize: 100 });
  return rendered;
}

/** As an image, in which nothing can run or load. Rejects with what is wrong with the diagram. */
export async function renderDiagram(source: string): Promise<HTMLElement> {
  // Mermaid fetches these while it lays a diagram out.
  if (/\bimg["']?\s*:|url\s*\(|@import/i.test(source))
    throw new Error('Diagrams here cannot load images or styles.');
  const library = await mermaid();
  const theme = document.documentElement.dataset['theme'] === 'dark' ? 'dark' : 'neutral';
  const locked = {
    securityLevel: 'strict',
    htmlLabels: false,
    suppressErrorRendering: true,
    startOnLoad: false,
  } as const;
  library.initialize({
    ...locked,
    theme,
    fontFamily: 'sans-serif',
    secure: ['secure', 'maxTextSize', 'themeCSS', ...Object.keys(locked)],
  });
  const { svg } = await library.render(`diagram-${randomId()}`, source);
  const root = new DOMParser().parseFromString(svg, 'text/html').querySelector('svg') as SVGSVGElement;
  const src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(root))}`;
  return element('img', {
    src,
    alt: root.querySelector('title')?.textContent ?? 'Diagram',
    width: root.viewBox.baseVal.width,
  });
}
