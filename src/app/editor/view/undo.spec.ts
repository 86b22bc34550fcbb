import { exchange, useCopies } from '../testing/editor-pairs';

describe('undo', () => {
  const copiesOf = useCopies();

  it('takes away restored text that was typed into since', async () => {
    const [one] = await copiesOf('say', [1]);
    one.after('say').type(' hello').pause().over(' hello').erase().pause().undo();
    expect(one.after('he').type('X').markdown).toBe('say heXllo');
    expect(one.undo().undo().markdown).toBe('say');
    expect(one.redo().redo().markdown).toBe('say heXllo');
  });

  it('puts an item back in its list, after another change to it was undone', async () => {
    const [one] = await copiesOf('- item', [1]);
    one.after('item').type(' typed').pause().before('item').press('Backspace').format('quote').undo();
    expect(one.after('typed').type('!').markdown).toBe('item typed!');
    expect(one.undo().undo().markdown).toBe('- item typed');
  });

  it('stops at a step of which someone else has left nothing', async () => {
    const [one, other] = await copiesOf('a', [1, 2]);
    one.after('a').type(' older').pause().type(' newer');
    await exchange(one, other);
    other.over(' newer').erase();
    await exchange(one, other);
    expect(one.undo().markdown).toBe('a older');
    expect(one.undo().markdown).toBe('a');
  });

  it('passes over typing that was deleted in the same run', async () => {
    const [one] = await copiesOf('a', [1]);
    one.after('a').type(' older').pause().type('X').over('X').erase();
    expect(one.undo().markdown).toBe('a');
  });

  for (const when of ['meanwhile', 'afterwards']) {
    it(`takes back an indent, and leaves the tick that someone else gave the task ${when}`, async () => {
      const [one, other] = await copiesOf('- [ ] milk\n- [ ] eggs', [1, 2]);
      one.after('eggs').format('indent');
      if (when === 'afterwards') await exchange(one, other);
      other.after('eggs').tick();
      await exchange(one, other);
      expect(one.undo().markdown).toBe('- [ ] milk\n- [x] eggs');
      expect(one.redo().markdown).toBe('- [ ] milk\n  - [x] eggs');
      await exchange(one, other);
      expect(other.markdown).toBe(one.markdown);
    });
  }

  it('leaves a nesting that someone else has changed, and then ticked', async () => {
    const [one, other] = await copiesOf('- [ ] a\n  - [ ] b\n- [ ] c', [1, 2]);
    one.after('c').format('indent');
    await exchange(one, other);
    other.after('c').format('indent').tick();
    await exchange(one, other);
    expect(one.undo().markdown).toBe('- [ ] a\n  - [ ] b\n    - [x] c');
  });

  it('leaves what someone else has made of a block since', async () => {
    const [one, other] = await copiesOf('## a', [1, 2]);
    one.after('a').format('heading3');
    await exchange(one, other);
    other.after('a').format('heading1');
    await exchange(one, other);
    expect(one.undo().markdown).toBe('# a');
  });

  it('leaves a value that someone else has set since, or that has won', async () => {
    for (const meanwhile of [false, true]) {
      const [other, one] = await copiesOf('---\nstatus: todo\n---', [1, 2]);
      one.property('status', 'doing');
      if (!meanwhile) await exchange(one, other);
      other.property('status', 'done');
      await exchange(one, other);
      expect(one.undo().markdown).toBe('---\nstatus: done\n---');
    }
  });

  it('takes back a value that was typed key by key in one step, and no other typing with it', async () => {
    const [one] = await copiesOf('---\na: 100\n---\n\ntext', [1]);
    one.after('text').type('!').property('a', 2).property('a', 25).property('a', 250);
    expect(one.undo().markdown).toBe('---\na: 100\n---\n\ntext!');
  });

  it('takes values back one by one, and sets them again', async () => {
    const [one] = await copiesOf('---\na: 1\n---', [1]);
    one.property('a', 2).property('b', 1).property('a', undefined);
    expect(one.undo().undo().undo().markdown).toBe('---\na: 1\n---');
    expect(one.redo().redo().redo().markdown).toBe('---\nb: 1\n---');
    expect(one.undo().markdown).toBe('---\na: 2\nb: 1\n---');
  });

  it('brings a word back once, when two people have replaced it everywhere and both undo', async () => {
    for (const order of [
      [0, 1],
      [1, 0],
    ]) {
      const both = await copiesOf('a cat, b cat', [1, 2]);
      both[0].replaceAll('cat', 'dog');
      both[1].replaceAll('cat', 'fox');
      await exchange(...both);
      for (const index of order) {
        both[index].undo();
        await exchange(...both);
        expect(both[0].markdown).toMatch(/^a (cat|dog|fox), b \1$/);
      }
      expect(both[0].markdown).toBe('a cat, b cat');
    }
  });

  it('puts a deleted block back around what was typed in it meanwhile', async () => {
    const [one, other] = await copiesOf('top\n\n# gone', [1, 2]);
    one.after('gone').deleteBlock();
    other.after('gone').type(' typed');
    await exchange(one, other);
    one.undo();
    await exchange(one, other);
    expect(one.doc.toString()).toBe('doc(paragraph("top"), heading("gone typed"))');
  });
});
