import { MAX_IMAGE_WIDTH } from '../../core/text/model/inline-specs';
import { element } from '../../widgets/dom';
import { BaseView } from './base-view';
import { mediaFor } from './media';

const NARROWEST = 24;

export class ImageView extends BaseView {
  private readonly grip = element('span', {
    className: 'grip',
    onpointerdown: (event) => this.resize(event),
  });
  readonly dom = element('span', { className: 'image' });

  protected draw(): void {
    const { src, alt, title, width } = this.node.attrs;
    const caption = title ? [element('span', { className: 'caption', textContent: title })] : [];
    this.setWidth(width);
    this.drawing.add(
      mediaFor(this.context, src, alt).subscribe((media) =>
        this.dom.replaceChildren(media, this.grip, ...caption),
      ),
    );
  }

  private setWidth(width: number): void {
    this.dom.style.setProperty('--width', width ? `${width}px` : null);
  }

  private resize(start: PointerEvent): void {
    const { dom, grip } = this;
    start.preventDefault();
    grip.setPointerCapture(start.pointerId);
    // On a canvas the page may be zoomed.
    const zoom = dom.getBoundingClientRect().width / dom.offsetWidth;
    const initial = dom.offsetWidth;
    let width = Number(this.node.attrs['width']);
    grip.onpointermove = ({ clientX }) => {
      width = Math.round(
        Math.min(
          MAX_IMAGE_WIDTH,
          this.view.dom.clientWidth,
          Math.max(NARROWEST, initial + (clientX - start.clientX) / zoom),
        ),
      );
      this.setWidth(width);
    };
    grip.onlostpointercapture = () => {
      grip.onpointermove = null;
      this.setAttributes({ width });
    };
  }
}
