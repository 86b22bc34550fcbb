import { Artist, ramp } from '../support/artist';
import { expectAccessible } from '../support/axe';
import { shortened } from '../support/clock';
import { expect, test } from '../support/test';

const logOf = (person) => person.role('list', 'Commits').getByRole('button');

async function commit(person, message) {
  await person.field('Commit message').fill(message);
  await person.button('Commit').click();
  await expect(logOf(person).first()).toContainText(message);
}

async function pick(person, menu, item) {
  await person.button(menu).click();
  await person.role('menuitem', item).click();
}

test('commit, branch, edit both sides, merge, diff and restore, with the same log on a peer @journey', async ({
  writer,
  visit,
}) => {
  test.slow();
  await writer.button('New canvas').click();
  await writer.field('Page title').fill('Sketch');
  await writer.addPage('Text');
  await writer.write('alpha omega');
  const peer = await visit();
  await peer.join(writer);
  await peer.openPage('Text');
  await writer.button('History').click();
  await commit(writer, 'First');

  await pick(writer, /^Drafts/, 'New draft');
  await writer.field('Name').fill('Idea');
  await writer.button('Create').click();
  await expect(writer.page.getByText('Draft “Idea” · only on this device')).toBeVisible();
  await writer.sees('<p>alpha omega</p>');
  await writer.place('alpha');
  await writer.type(' drafted');
  await writer.openPage('Sketch');
  const artist = await Artist.for(writer);
  await writer.button('Pen').click();
  await artist.drag(ramp(200));
  await writer.choose('Sketch', 'Move up');
  await commit(writer, 'On the draft');
  await writer.press('Control+k');
  await writer.type('drafted');
  await expect(writer.role('option', /Text/)).toBeVisible();
  await writer.press('Escape');
  await peer.write(' main');
  await peer.sees('<p>alpha omega main</p>');
  await peer.button('History').click();
  await commit(peer, 'On main');
  await expect(peer.page.getByText('also on 1 other device')).toBeVisible();

  await pick(writer, 'Draft actions', 'Merge into Main');
  const [changes, preview] = [writer.role('group', 'Changes'), writer.role('group', 'Preview')];
  await expect(changes).toContainText(/Sketch\s*moved, edited.*Both touched: “alpha drafted omega main”/);
  await expect(preview).toContainText('1 stroke added');
  await changes.getByRole('button', { name: /^Text/ }).click();
  await expect(preview.locator('ins')).toHaveText('drafted');
  await expectAccessible(writer);
  await writer.button('Merge').click();
  await peer.sees('<p>alpha drafted omega main</p>');
  await expect.poll(peer.outline).toEqual(['Notes', '  Sketch', '  Untitled', '  Text']);
  for (const person of [writer, peer])
    await expect(logOf(person)).toHaveText([/Merge “Idea”/, /On main/, /On the draft/, /First/]);
  await expectAccessible(peer);

  await logOf(peer).last().click();
  await peer.button('Browse it').click();
  await peer.sees('<p>alpha omega</p>');
  await expect(peer.content).toHaveAttribute('contenteditable', 'false');
  await peer.button('Back to Main').click();
  await logOf(peer).last().click();
  await peer.button('Restore').click();
  await peer.sees('<p>alpha omega</p>');
  await artist.seesInk([[250, 200]], '.');
  await peer.page.locator('mat-snack-bar-container').getByRole('button', { name: 'Undo' }).click();
  await artist.seesInk([[250, 200]], '#');
  await peer.sees('<p>alpha drafted omega main</p>');
});

test('a pause makes a checkpoint, from which a page that was deleted forever comes back', async ({
  visit,
}) => {
  const person = await visit({ before: shortened(45_000) });
  await person.createNotebook();
  await person.field('Page title').fill('Diary');
  await person.write('worth keeping');
  await person.button('History').click();
  await expect(person.role('list', 'Versions of this page').getByRole('button').first()).toBeVisible();
  await commit(person, 'Kept');
  await person.choose('Diary', 'Move to trash');
  await person.role('link', 'Trash').click();
  await person.button('Delete forever').click();
  await expect(person.page.getByRole('dialog')).toContainText('It remains in commits');
  await person.page.getByRole('dialog').getByRole('button', { name: 'Delete forever' }).click();
  await expect(person.page.getByText('Nothing is here')).toBeVisible();
  await logOf(person).click();
  await expect(person.role('group', 'Preview')).toContainText('worth keeping');
  await person.role('combobox', 'What to restore').selectOption('The page shown');
  await person.button('Restore').click();
  await person.openPage('Diary');
  await person.sees('<p>worth keeping</p>');
  await person.role('link', 'Settings').click();
  await expect(person.role('list', 'History by notebook')).toContainText(
    /Field notes\s*[1-9][\d.]* (bytes|KB)/,
  );
});
