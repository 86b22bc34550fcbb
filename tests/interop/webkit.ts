import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, scratchFolder } from '../support/servers';
import { expect, test as base } from '../support/test';

const ENTER = '\uE007';
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

/** Someone using WebKitGTK, through plain WebDriver. Playwright drives only its own patched WebKit. */
class WebKitPerson {
  constructor(private send) {}

  goto = (url) => this.send('url', { url });
  reload = () => this.send('refresh', {});
  run = (script, ...args) => this.send('execute/sync', { script: `return (${script})(...arguments)`, args });
  text = () => this.run(() => document.body.innerText);

  /** What `look` makes of the element with this label, or the error if there is none yet. */
  read = (label, look = (element) => element.textContent) =>
    this.run(`(label) => (${look})(document.querySelector('[aria-label="' + label + '"]'))`, label).catch(
      String,
    );
  sees = (label, look) => expect.poll(() => this.read(label, look));
  shows = (text) => expect.poll(this.text).toMatch(text);
  saved = () => this.sees('Save status').toBe('Saved');

  /** Waits until the last element that matches is there and takes the click. */
  click = (xpath) =>
    expect(async () => {
      const found = await this.send('element', { using: 'xpath', value: `(${xpath})[last()]` });
      await this.send(`element/${found[ELEMENT]}/click`, {});
    }).toPass({ timeout: 30_000, intervals: [100] });

  press = (name) =>
    this.click(`//*[self::button or self::a][normalize-space() = "${name}" or @aria-label = "${name}"]`);
  focus = (name) =>
    this.click(`//*[@aria-label = "${name}"] | //label[starts-with(normalize-space(), "${name}")]//input`);

  type = (text) =>
    this.perform({
      type: 'key',
      id: 'keyboard',
      actions: [...text.replaceAll('\n', ENTER)].flatMap((value) => [
        { type: 'keyDown', value },
        { type: 'keyUp', value },
      ]),
    });

  drag(...points) {
    const [start, ...rest] = points.map(([x, y]) => ({ type: 'pointerMove', x, y }));
    const actions = [start, { type: 'pointerDown', button: 0 }, ...rest, { type: 'pointerUp', button: 0 }];
    return this.perform({ type: 'pointer', id: 'mouse', actions });
  }

  pasteFile = (name, content) =>
    this.run(
      (name, bytes) => {
        const clipboardData = new DataTransfer();
        clipboardData.items.add(new File([Uint8Array.from(bytes)], name));
        const event = new Event('paste', { bubbles: true, cancelable: true });
        document.activeElement.dispatchEvent(Object.assign(event, { clipboardData }));
      },
      name,
      [...content],
    );

  /** WebDriver cannot work a file chooser, but fills in an input that is in the page. */
  async importFile(name, content) {
    const path = join(scratchFolder(), name);
    writeFileSync(path, content);
    await this.run(() => {
      HTMLInputElement.prototype.click = function () {
        document.body.append(this);
      };
    });
    await this.press('Import');
    const input = await this.send('element', { using: 'css selector', value: 'body > input' });
    await this.send(`element/${input[ELEMENT]}/value`, { text: path });
  }

  async createNotebook() {
    await this.press('New notebook');
    await this.focus('Name');
    await this.type('Field notes\n');
    await this.focus('Page content');
  }

  private perform = (source) => this.send('actions', { actions: [source] });
}

/** Starts a screen, the driver and a browser with an empty profile, and ends them after `use`. */
async function inWebKit(use) {
  const children = [];
  const start = (program, args, options) => {
    const child = spawn(program, args, { detached: true, stdio: 'ignore', ...options });
    children.unshift({ child, closed: once(child, 'close') });
    return child;
  };
  try {
    const screen = start('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x900x24', '-nolisten', 'tcp'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const [display] = await once(screen.stdout, 'data');
    const [port, home] = [await freePort(), scratchFolder()];
    start('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], {
      env: {
        PATH: process.env.PATH,
        HOME: home,
        XDG_RUNTIME_DIR: home,
        DISPLAY: `:${String(display).trim()}`,
        LANG: 'C.UTF-8',
        NO_AT_BRIDGE: '1',
        // There is no graphics card.
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      },
    });
    const call = async (path, body) => {
      const request = body && { method: 'POST', body: JSON.stringify(body) };
      const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
        ...request,
        signal: AbortSignal.timeout(30_000),
      });
      const { value } = await response.json();
      if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
      return value;
    };
    await expect(() => call('status')).toPass({ timeout: 30_000, intervals: [100] });
    const { sessionId } = await call('session', { capabilities: {} });
    const send = (path, body) => call(`session/${sessionId}/${path}`, body);
    await send('window/rect', { width: 1280, height: 880 });
    await use(new WebKitPerson(send));
  } finally {
    for (const { child, closed } of children) {
      // Its whole group, since the browser is the driver's child.
      if (child.pid && child.exitCode === null) process.kill(-child.pid, 'SIGTERM');
      await closed;
    }
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures needed from this pattern.
  kit: ({}, use, info) =>
    inWebKit(async (kit) => {
      await use(kit);
      if (info.status !== 'passed') await info.attach('The page', { body: await kit.text().catch(String) });
    }),
});
