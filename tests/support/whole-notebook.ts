import { expect } from '@playwright/test';
import { Artist } from './artist';

/** From the welcome screen: the sample notebook, with a comment, a file, chat, a commit and a shared draft added. */
export async function makeWhole(person) {
  await person.button('Open a sample notebook').click();
  await person.openPage('Mend the fence');
  await person.place('gate', true);
  await person.button('Add a comment').click();
  await person.field('Comment').fill('Oil it');
  await person.press('Enter');
  await person.write('\n');
  await person.paste({}, { 'hinge.txt': btoa('a brass hinge') });
  await expect(person.content).toContainText('hinge.txt');
  await person.button('Chat').click();
  await person.field('Message').fill('Hello');
  await person.press('Enter');
  await person.button('History').click();
  await person.field('Commit message').fill('First version');
  await person.button('Commit').click();
  await expect(person.role('list', 'Commits')).toContainText('First version');
  await person.button(/^Drafts/).click();
  await person.role('menuitem', 'New draft').click();
  await person.field('Name').fill('Idea');
  await person.button('Create').click();
  await expect(person.page.getByText('Draft “Idea” · only on this device')).toBeVisible();
  await person.place('after rain');
  await person.type(' and frost');
  await person.button('Draft actions').click();
  await person.role('menuitem', 'Share with members').click();
  await expect(person.page.getByText('Draft “Idea” · only on this device')).toBeHidden();
  await person.button('Back to Main').click();
  await person.button('Close history').click();
  await person.saved();
}

/** That the open notebook has all that `makeWhole` gives one. */
export async function expectWhole(person) {
  await person.openPage('Garden plan');
  const artist = await Artist.for(person);
  await expect(artist.boxes).toHaveCount(3);
  await artist.seesInk(
    [
      [150, 245],
      [400, 280],
    ],
    '#.',
  );
  await person.openPage('Mend the fence');
  await expect(person.page.locator('.commented')).toHaveText('gate');
  expect(String(await person.downloaded(() => person.content.getByText('hinge.txt').click()))).toBe(
    'a brass hinge',
  );
  await person.button(/^Chat/).click();
  await expect(person.role('log', 'Messages')).toContainText('Hello');
  await person.button('History').click();
  await person
    .role('list', 'Commits')
    .getByRole('button', { name: /First version/ })
    .click();
  await expect(person.role('group', 'Preview')).toContainText('sticks after rain.');
  await person.press('Escape');
  await person.button(/^Drafts/).click();
  await person.role('menuitem', 'Idea').click();
  await expect(person.content).toContainText('after rain and frost');
}
