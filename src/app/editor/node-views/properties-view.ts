import { TextSelection, type Transaction } from 'prosemirror-state';
import {
  combineLatest,
  from,
  fromEvent,
  map,
  of,
  startWith,
  Subscription,
  switchMap,
  tap,
  type Observable,
} from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import type { Property } from '../../core/markdown/properties';
import { partsOfValue, type ValuePart } from '../../core/text/model/value-links';
import { element, toolButton } from '../../widgets/dom';
import { lazy } from '../../widgets/lazy';
import { openLink } from '../links/web-links';
import { watchTarget } from '../links/wiki-links';
import { BaseView } from './base-view';
import { pageLink } from './page-link';

const library = lazy(async () => ({
  ...(await import('../../core/markdown/properties')),
  ...(await import('../../core/markdown/property-edits')),
}));
type Library = Awaited<ReturnType<typeof library>>;

/** Front matter as a form. The YAML is what is stored, and is shown while the caret is in it. */
export class PropertiesView extends BaseView {
  override readonly contentDOM = element('code');
  private readonly form = element('div', {
    className: 'result',
    contentEditable: 'false',
    role: 'group',
    ariaLabel: 'Properties',
  });
  readonly dom = element(
    'div',
    { className: 'source-block properties' },
    element('pre', { spellcheck: false }, this.contentDOM),
    this.form,
  );
  /** The YAML that the form itself wrote last. Drawing that again would take the caret out of its field. */
  private own: string | null = null;
  /** Ends when the rows are made anew. */
  private filling = new Subscription();

  protected draw(): void {
    if (this.node.textContent !== this.own)
      this.drawing.add(from(library()).subscribe((loaded) => this.fill(loaded)));
  }

  override destroy(): void {
    super.destroy();
    this.filling.unsubscribe();
  }

  private fill(loaded: Library): void {
    const focused = this.form.contains(document.activeElement)
      ? (document.activeElement as HTMLInputElement)
      : null;
    this.own = null;
    this.filling.unsubscribe();
    this.filling = new Subscription();
    try {
      const rows = loaded.readProperties(this.node.textContent).map((property) => this.row(loaded, property));
      const add = toolButton('add', 'Add a property', () => void this.add(loaded));
      const yaml = toolButton('code', 'Edit as YAML', () => this.showYaml());
      this.form.replaceChildren(...rows, element('div', { className: 'row editing' }, add, yaml));
      this.dom.toggleAttribute('data-rendered', true);
    } catch (error) {
      // The YAML stays in view, with the reason under it.
      this.form.replaceChildren(element('span', { className: 'error', textContent: messageOf(error) }));
      this.dom.toggleAttribute('data-rendered', false);
    }
    if (focused?.ariaLabel)
      this.focus(focused.ariaLabel)?.setSelectionRange?.(focused.selectionStart, focused.selectionEnd);
  }

  private focus(label: string): HTMLInputElement | undefined {
    const field = [...this.form.querySelectorAll('input')].find(({ ariaLabel }) => ariaLabel === label);
    field?.focus();
    return field?.type === 'text' ? field : undefined;
  }

  private row(loaded: Library, { name, value }: Property): HTMLElement {
    const readOnly = !this.view.editable;
    const type =
      typeof value === 'boolean' ? 'checkbox' : /^\d{4}-\d\d-\d\d$/.test(String(value)) ? 'date' : 'text';
    const shown = value === null ? 'Edit this one as YAML' : [value].flat().join(', ');
    const field = element('input', {
      type,
      ariaLabel: name,
      dir: 'auto',
      placeholder: 'Empty',
      value: shown,
      checked: value === true,
    });
    field.disabled = value === null || (readOnly && type === 'checkbox');
    field.oninput = () => {
      const typed = type === 'checkbox' ? field.checked : loaded.typedValue(field.value, value);
      this.write((transaction, at) => {
        this.own = loaded.setProperty(transaction, at, name, typed).doc.nodeAt(at)?.textContent ?? null;
        return transaction;
      });
    };
    const label = element('input', { className: 'name', ariaLabel: `Name of ${name}`, value: name });
    label.onchange = () =>
      this.write((transaction, at) =>
        loaded.renameProperty(transaction, at, name, label.value.trim() || name),
      );
    for (const input of [label, field]) input.onfocus = () => (input.readOnly = !this.view.editable);
    const remove = toolButton('close', `Remove ${name}`, () =>
      this.write((transaction, at) => loaded.setProperty(transaction, at, name, undefined)),
    );
    remove.classList.add('editing');
    return element('div', { className: 'row property' }, label, this.withLinks(field), remove);
  }

  /** While a field that names pages or addresses is not being edited, they are shown over it as links. */
  private withLinks(field: HTMLInputElement): HTMLElement {
    const linked = element('span', { className: 'linked', dir: 'auto' });
    const parts$ = fromEvent(field, 'input').pipe(
      startWith(null),
      map(() => partsOfValue(field.value)),
      switchMap((parts) =>
        parts.some(({ target, href }) => target ?? href)
          ? combineLatest(parts.map((part) => this.drawn(part)))
          : of([]),
      ),
    );
    this.filling.add(parts$.subscribe((parts) => linked.replaceChildren(...parts)));
    return element('span', { className: 'value' }, field, linked);
  }

  private drawn({ text, target, href = '' }: ValuePart): Observable<HTMLElement | string> {
    const { context } = this;
    if (!target && !href) return of(text);
    const link$ = target
      ? watchTarget(context, { target }).pipe(map((resolved) => pageLink(context, { target }, resolved)))
      : of(
          element('a', {
            role: 'link',
            textContent: text,
            onclick: (event) => openLink(context, href, event.target as Element),
          }),
        );
    return link$.pipe(
      tap((link) => {
        link.tabIndex = 0;
        link.onkeydown = ({ key }) => void (key === 'Enter' && link.click());
      }),
    );
  }

  private async add(loaded: Library): Promise<void> {
    const name = await this.context.dialogs.ask({
      heading: 'Add a property',
      label: 'Name',
      action: 'Add',
      placeholder: 'tags, due, status…',
    });
    if (!name) return;
    const exists = loaded.readProperties(this.node.textContent).some((property) => property.name === name);
    if (!exists)
      this.write((transaction, at) =>
        loaded.setProperty(transaction, at, name, /^(tags|aliases)$/.test(name) ? [] : ''),
      );
    this.fill(loaded);
    this.focus(name);
  }

  private showYaml(): void {
    const { view } = this;
    view.dispatch(
      view.state.tr.setSelection(
        TextSelection.create(view.state.doc, (this.position() ?? 0) + this.node.nodeSize - 1),
      ),
    );
    view.focus();
  }

  private write(change: (transaction: Transaction, position: number) => Transaction): void {
    const position = this.position();
    if (position === undefined || !this.view.editable) return;
    try {
      this.view.dispatch(change(this.view.state.tr, position));
    } catch (error) {
      // Nothing was changed.
      this.context.notices.say(messageOf(error));
    }
  }
}
