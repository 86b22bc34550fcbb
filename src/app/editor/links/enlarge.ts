import { element, toolButton } from '../../widgets/dom';

/** Shows a picture over the whole window. A click on it switches between fitting and its own size. */
export function enlarge({ src, alt, parentElement }: HTMLImageElement, closed: () => void): void {
  const image = element('img', { src, alt, referrerPolicy: 'no-referrer' });
  const dialog = element('dialog', { className: 'enlarged', ariaLabel: alt || 'Image' }, image);
  const caption = parentElement?.querySelector('.caption')?.cloneNode(true);
  dialog.append(
    caption ?? '',
    toolButton('close', 'Close', () => dialog.close()),
  );
  dialog.onclick = ({ target }) => (target === image ? dialog.classList.toggle('whole') : dialog.close());
  dialog.onclose = () => {
    dialog.remove();
    closed();
  };
  document.body.appendChild(dialog).showModal();
}
