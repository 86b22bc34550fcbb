import { from } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import { element } from '../../widgets/dom';
import { BaseView } from './base-view';
import { renderMath } from './renderers';

export class MathView extends BaseView {
  readonly dom = element('span', { className: 'math' });

  protected draw(): void {
    const { source, display } = this.node.attrs;
    const asSource = (title: string): HTMLElement =>
      element('span', { className: 'raw', textContent: `$${source}$`, title });
    if (!source || !this.dom.firstChild) this.dom.replaceChildren(asSource(''));
    const rendering = source ? renderMath(source, display).catch((error) => asSource(messageOf(error))) : [];
    this.drawing.add(from(rendering).subscribe((result) => this.dom.replaceChildren(result)));
  }
}
