import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';

/** Someone using the app in one tab. It finds things by role and name, as a screen reader would. */
export class Person {
  constructor(public page) {}

  role = (role, name) => this.page.getByRole(role, { name, exact: typeof name === 'string' });
  button = (name) => this.role('button', name);
  field = (name) => this.role('textbox', name);
  item = (name) => this.role('treeitem', name);
  press = async (...keys) => {
    for (const key of keys) await this.page.keyboard.press(key);
  };
  type = (text) => this.page.keyboard.type(text);

  get content() {
    return this.field('Page content');
  }

  async createNotebook(name = 'Field notes') {
    await this.button('New notebook').click();
    await this.field('Name').fill(name);
    await this.button('Create').click();
    await expect(this.content).toBeVisible();
  }

  async addPage(title) {
    await this.button('New page').click();
    await expect(this.field('Page title')).toHaveValue('');
    await this.field('Page title').fill(title);
  }

  async openPage(title) {
    await this.item(title).click();
    await expect(this.field('Page title')).toHaveValue(title);
  }

  async choose(row, command) {
    await this.item(row).click({ button: 'right' });
    await this.role('menuitem', command).click();
  }

  /** Types at the end of the page. */
  async write(text) {
    await this.content.focus();
    await this.press('Control+End');
    await this.type(text);
  }

  /** Puts the caret after some text, or selects that text. */
  async place(needle, select = false) {
    await this.content.evaluate(
      (root, [needle, select]) => {
        root.focus();
        const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
        const nodes = [];
        while (walker.nextNode()) nodes.push(walker.currentNode);
        const start = nodes
          .map((node) => node.data)
          .join('')
          .indexOf(needle);
        if (start < 0) throw new Error(`“${needle}” is not on the page`);
        const point = (offset, inside) => {
          for (const node of nodes) {
            if (offset + inside <= node.length) return [node, offset];
            offset -= node.length;
          }
        };
        const end = point(start + needle.length, 0);
        getSelection().setBaseAndExtent(...(select ? point(start, 1) : end), ...end);
        document.dispatchEvent(new Event('selectionchange'));
      },
      [needle, select],
    );
  }

  /** The page as compact HTML, without attributes or other people's cursors. */
  html = () =>
    this.content.evaluate((root) => {
      const copy = root.cloneNode(true);
      copy
        .querySelectorAll(
          '.controls, .result, .ProseMirror-widget, .ProseMirror-trailingBreak, .ProseMirror-separator',
        )
        .forEach((each) => each.remove());
      return copy.innerHTML.replace(/<\/?(span|div)[^>]*>/g, '').replace(/<(\w+) [^>]*>/g, '<$1>');
    });

  get source() {
    return this.field('Markdown source');
  }

  /** The source view's text, while that view is open and short enough to be drawn whole. */
  markdown = () =>
    this.source.evaluate((root) => [...root.children].map((line) => line.textContent).join('\n'));
  reads = (markdown) => expect.poll(this.markdown).toBe(markdown);

  /** Pastes where the focus is. `data` has a text for each type, and `files` is by name, in base 64. */
  paste = (data, files = {}) =>
    this.page.evaluate(
      ([data, files]) => {
        const clipboardData = new DataTransfer();
        for (const [type, text] of Object.entries(data)) clipboardData.setData(type, text);
        for (const [name, bytes] of Object.entries(files)) {
          clipboardData.items.add(
            new File([Uint8Array.from(atob(bytes), (each) => each.charCodeAt(0))], name),
          );
        }
        document.activeElement.dispatchEvent(
          new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
        );
      },
      [data, files],
    );

  async pasteText(text) {
    await this.write('');
    await this.paste({ 'text/plain': text });
    await this.saved();
  }

  sees = (html) => expect.poll(this.html).toBe(html);
  saved = () => expect(this.role('status', 'Save status')).toHaveText(/Saved/);

  /** The rows of the tree, indented by their level. */
  outline = () =>
    this.page
      .getByRole('treeitem')
      .evaluateAll((rows) => rows.map((row) => '  '.repeat(row.ariaLevel - 1) + row.ariaLabel));

  async share(field = 'Your peer ID') {
    await this.button('Share').click();
    await expect(this.page.getByText('Online: other devices')).toBeVisible();
    const value = await this.field(field).inputValue();
    await this.press('Escape');
    return value;
  }

  async askToJoin(invitation) {
    await this.button('Join notebook').click();
    await this.field('Peer ID or invite link').fill(invitation);
    await this.button('Join').click();
  }

  async join(owner, answer = 'Allow editing') {
    await this.askToJoin(await owner.share());
    await owner.button(answer).click();
    await expect(this.field('Page title')).toBeVisible();
  }

  /** `files` has the content of each by name. */
  async importFiles(files) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button('Import').click();
    await (
      await chooser
    ).setFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(content),
      })),
    );
  }

  async openImported(files) {
    await this.importFiles(files);
    await this.button('Open notebook').click();
    await expect(this.field('Page title')).toBeVisible();
  }

  /** The bytes of the file that an action saves. */
  async downloaded(act) {
    const download = this.page.waitForEvent('download');
    await act();
    return readFileSync(await (await download).path());
  }

  async workOffline(offline) {
    await this.button('Connection').click();
    await this.role('switch', 'Work offline').click();
    await expect(this.role('switch', 'Work offline')).toBeChecked({ checked: offline });
    await this.press('Escape');
  }

  /** Waits until the service worker holds the whole app. */
  installed = () =>
    expect(this.page.locator('[role=status][aria-label="Offline use"]')).toHaveText('Ready to work offline');
}
