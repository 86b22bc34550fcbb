import { test as base, expect } from '@playwright/test';
import { Person } from './person';
import { startTwinleaf } from './servers';

export { expect };

/** Without these, Chromium offers no loopback candidates and a data channel never opens. */
export const PERMISSIONS = ['microphone', 'camera', 'clipboard-read', 'clipboard-write'];

export const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures needed from this pattern.
    async ({}, use) => {
      const server = await startTwinleaf();
      await use(server);
      await server.stop();
    },
    { scope: 'worker' },
  ],

  /** Opens the app on a new device, or with `beside` in another tab. Any uncaught error fails the test. */
  visit: async ({ browser, server }, use) => {
    const contexts = [];
    const errors = [];
    await use(async ({ url = server.url, beside, before, ...options } = {}) => {
      const defaults = {
        viewport: { width: 1280, height: 800 },
        permissions: PERMISSIONS,
        serviceWorkers: 'block',
      };
      const context = beside?.page.context() ?? (await browser.newContext({ ...defaults, ...options }));
      contexts.push(context);
      const page = await context.newPage();
      page.on('pageerror', (error) => errors.push(error.stack));
      page.on('console', (message) => message.text().startsWith('ERROR') && errors.push(message.text()));
      page.on(
        'dialog',
        (dialog) => (dialog.type() === 'beforeunload' || errors.push(dialog.message()), dialog.accept()),
      );
      if (before) await page.addInitScript(before);
      await page.goto(url);
      return new Person(page);
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(errors).toEqual([]);
  },

  /** Someone in a new notebook. */
  writer: async ({ visit }, use) => {
    const person = await visit();
    await person.createNotebook();
    await use(person);
  },
});
