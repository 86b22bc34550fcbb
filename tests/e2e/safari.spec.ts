import { devices } from '@playwright/test';
import { expectAccessible } from '../support/axe';
import { expect, test } from '../support/test';

const { userAgent } = devices['iPhone 15'];
const WARNING = /can delete your notes after seven days/;

test('Safari’s seven days are told of, and the notes are guided into the empty Home Screen app', async ({
  visit,
}) => {
  const tab = await visit({ userAgent });
  await expect(tab.page.getByText(/seven days.*before you write/)).toBeVisible();
  await tab.createNotebook();
  await tab.write('moved over');
  await tab.saved();
  await expect(tab.page.getByText(WARNING)).toBeVisible();
  await tab.button('Keep them safe').click();
  await expect(tab.role('dialog', 'Keep your notes safe')).toContainText('It starts empty');
  await expectAccessible(tab);
  const backup = await tab.downloaded(async () => {
    await tab.button('Back up everything').click();
    await tab.button('Save the backup').click();
  });
  await tab.button('Dismiss').first().click();
  await tab.page.reload();
  await tab.sees('<p>moved over</p>');
  await expect(tab.page.getByText(WARNING)).toHaveCount(0);
  await tab.role('link', 'Settings').click();
  await expect(tab.page.getByText(WARNING)).toContainText('starts empty');

  const app = await visit({ userAgent, before: () => (navigator.standalone = true) });
  await app.button('Bring your notes here').click();
  const chooser = app.page.waitForEvent('filechooser');
  await app.button('Restore a backup').click();
  await (
    await chooser
  ).setFiles({ name: 'backup.zip', mimeType: 'application/octet-stream', buffer: backup });
  await app.button('Open notebook').click();
  await app.sees('<p>moved over</p>');
  await expect(app.page.getByText(WARNING)).toHaveCount(0);
});

test('without navigator.storage or a service worker, notes are kept and Settings says what it can', async ({
  visit,
}) => {
  const writer = await visit({
    before: () => delete Navigator.prototype.storage && delete Navigator.prototype.serviceWorker,
  });
  await writer.createNotebook();
  await writer.write('kept');
  await writer.saved();
  await expect(writer.page.getByText(WARNING)).toHaveCount(0);
  await writer.role('link', 'Settings').click();
  await expect(writer.role('status', 'Offline use')).toHaveText('Needs a connection to open');
  await expect(writer.page.getByRole('main')).toContainText(/does not say how much storage.*may clear/);
  await expect(writer.button('Ask the browser to keep it')).toHaveCount(0);
});
