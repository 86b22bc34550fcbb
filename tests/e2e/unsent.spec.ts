import { expectAccessible } from '../support/axe';
import { expect, test } from '../support/test';

const reminder = (person) => person.role('region', 'Not sent');
const show = (person) => reminder(person).getByRole('button', { name: 'Show' }).click();

async function beginComment(person, words, text) {
  await person.place(words, true);
  await person.button('Add a comment').click();
  await person.field('Comment').fill(text);
}

async function reload(person) {
  await person.saved();
  await person.page.reload();
}

test('an unsent comment, chat message and commit message outlast a change of page and a reload', async ({
  writer,
}) => {
  await writer.field('Page title').fill('First');
  await writer.write('alpha beta gamma');
  await beginComment(writer, 'beta', 'half a thought');
  await writer.addPage('Second');
  await writer.button('History').click();
  await writer.field('Commit message').fill('half a summary');
  await writer.button('Chat').click();
  await writer.field('Message').fill('half a greeting');
  await reload(writer);

  await expect(reminder(writer)).toContainText('2 unsent');
  await expectAccessible(writer);
  await show(writer);
  await writer.role('menuitem', 'half a thought').click();
  await expect(writer.field('Comment')).toBeFocused();
  await expect(writer.page.locator('.commented')).toHaveText('beta');
  await writer.type(', whole');
  await writer.press('Enter');
  await expect(writer.role('group', 'beta').getByRole('article')).toContainText('half a thought, whole');

  await expect(reminder(writer)).toContainText('half a greeting');
  await show(writer);
  await writer.field('Message').press('Enter');
  await expect(writer.role('log', 'Messages')).toContainText('half a greeting');
  await writer.button('History').click();
  await writer.button('Commit').click();
  await expect(writer.role('list', 'Commits')).toContainText('half a summary');
  await reload(writer);
  await writer.button('History').click();
  await expect(writer.field('Commit message')).toHaveValue('');
  await expect(reminder(writer)).toHaveCount(0);
});

test('an unsent reply stays within reach when its thread is resolved or deleted, and its page erased', async ({
  writer,
  visit,
}) => {
  await writer.addPage('Doomed');
  await writer.write('alpha beta gamma');
  await beginComment(writer, 'beta', 'Why?');
  await writer.press('Enter');
  const peer = await visit();
  await peer.join(writer);
  await peer.openPage('Doomed');
  await peer.page.locator('.commented').click();
  await peer.field('Reply').fill('Because');
  await reload(peer);
  await show(peer);

  await writer.button('Resolve').click();
  await expect(peer.page.getByText('Your reply will open it again')).toBeVisible();
  await expect(peer.field('Reply')).toHaveValue('Because');
  await writer.button('1 resolved').click();
  await writer.button('Delete comment').click();
  await expect(peer.field('Comment')).toHaveValue('Because');
  await peer.field('Comment').press('Enter');
  await expect(writer.role('group', 'beta')).toContainText('Because');

  await peer.field('Reply').fill('And also');
  await peer.item('Untitled').click();
  await writer.choose('Doomed', 'Move to trash');
  await writer.role('link', 'Trash').click();
  await writer.button('Delete forever').click();
  await writer.page.getByRole('dialog').getByRole('button', { name: 'Delete forever' }).click();
  await writer.saved();
  await writer.item('Untitled').click();
  await writer.write('after');
  await peer.sees('<p>after</p>');
  await show(peer);
  await expect(peer.field('Unsent text')).toHaveValue('And also');
  await peer.button('Discard').click();
  await expect(reminder(peer)).toHaveCount(0);
});
