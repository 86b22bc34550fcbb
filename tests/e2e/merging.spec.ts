import { expect, test } from '../support/test';

test('a title, a form, a cut and a drag, each met by another edit, merge as both meant', async ({
  writer: owner,
  visit,
}) => {
  await owner.field('Page title').fill('Plan A');
  await owner.pasteText('---\nstatus: todo\ntags: []\n---\n\nfirst\n\ntwo\n\nthree\n\nfour');
  const guest = await visit();
  await guest.join(owner);
  await expect(guest.field('status')).toHaveValue('todo');
  await guest.workOffline(true);

  for (const [person, title, tag] of [
    [owner, 'Plan B', 'red'],
    [guest, 'Plan C', 'blue'],
  ]) {
    for (const [field, text] of [
      ['Page title', title],
      ['status', 'done'],
      ['tags', tag],
    ]) {
      await person.field(field).click();
      await person.press('Control+a');
      await person.type(text);
    }
  }
  await owner.place('first', true);
  await owner.press('Control+x');
  await owner.place('two');
  await owner.press('Enter', 'Control+v');
  await expect.poll(owner.html).toContain('<p>two</p><p>first</p>');
  await owner.content.getByText('four').hover();
  await owner
    .button('Block actions')
    .dragTo(owner.content.getByText('three'), { targetPosition: { x: 2, y: 2 } });
  await expect.poll(owner.html).toContain('<p>four</p><p>three</p>');
  for (const word of ['first', 'four']) {
    await guest.place(word);
    await guest.type(' more');
  }

  await guest.workOffline(false);
  for (const person of [owner, guest]) {
    await person.button('Markdown').click();
    await expect
      .poll(person.markdown)
      .toMatch(
        /^---\nstatus: done\ntags: \[(red, blue|blue, red)\]\n---\n\ntwo\n\nfirst more\n\nfour more\n\nthree\n$/,
      );
    await expect(person.field('Page title')).toHaveValue(/^Plan [BC]$/);
  }
  await expect(guest.field('Page title')).toHaveValue(await owner.field('Page title').inputValue());
});
