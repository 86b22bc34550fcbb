import { iconElement, type IconName } from './icons';

// For the parts of a page that ProseMirror owns, where there are no Angular templates.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  fields: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), fields);
  made.append(...children);
  return made;
}

export function toolButton(
  icon: IconName,
  label: string,
  onclick: (event: Event) => void,
): HTMLButtonElement {
  return element(
    'button',
    { type: 'button', className: 'tool', title: label, ariaLabel: label, onclick },
    iconElement(icon),
  );
}

/** Resolves with no files if the user cancels. */
export function chooseFiles(fields: Partial<HTMLInputElement> = {}): Promise<File[]> {
  return new Promise((resolve) => {
    const input = element('input', { type: 'file', multiple: true, ...fields });
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
