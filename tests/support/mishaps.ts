import { expect } from '@playwright/test';

/** Gives the function that sets the browser's own quota. It has to be set once before the app first starts. */
export async function quotaOf({ page }) {
  const session = await page.context().newCDPSession(page);
  return (quotaSize) =>
    session.send('Storage.overrideQuotaForOrigin', { origin: new URL(page.url()).origin, quotaSize });
}

export async function deleteForever(person, title) {
  await person.choose(title, 'Move to trash');
  await person.role('link', 'Trash').click();
  await person.button('Delete forever').click();
  await person.page.getByRole('dialog').getByRole('button', { name: 'Delete forever' }).click();
  await expect(person.page.getByText('Nothing is here')).toBeVisible();
  await person.saved();
}

export async function openBySearch(person, words, title) {
  await person.press('Control+k');
  await person.role('combobox', 'Search').fill(words);
  await person.role('option', new RegExp(title)).first().click();
  await expect(person.field('Page title')).toHaveValue(title);
}

/** Restores the open page's latest version from before a large deletion. */
export async function restoreBeforeDeletion(person) {
  await person.button('History').click();
  await person
    .role('list', 'Versions of this page')
    .getByRole('button', { name: /Before a large deletion/ })
    .first()
    .click();
  await person.button('Restore').click();
  await person.button('Close history').click();
}

export async function openFiles(person) {
  await person.button('Notebook actions').click();
  await person.role('menuitem', 'Files').click();
}
