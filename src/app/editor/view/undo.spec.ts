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
    exchange(one, other);
    other.over(' newer').erase();
    exchange(one, other);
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
      if (when === 'afterwards') exchange(one, other);
      other.after('eggs').tick();
      exchange(one, other);
      expect(one.undo().markdown).toBe('- [ ] milk\n- [x] eggs');
      expect(one.redo().markdown).toBe('- [ ] milk\n  - [x] eggs');
      exchange(one, other);
      expect(other.markdown).toBe(one.markdown);
    });
  }

  it('leaves a nesting that someone else has changed, and then ticked', async () => {
    const [one, other] = await copiesOf('- [ ] a\n  - [ ] b\n- [ ] c', [1, 2]);
    one.after('c').format('indent');
    exchange(one, other);
    other.after('c').format('indent').tick();
    exchange(one, other);
    expect(one.undo().markdown).toBe('- [ ] a\n  - [ ] b\n    - [x] c');
  });

  it('leaves what someone else has made of a block since', async () => {
    const [one, other] = await copiesOf('## a', [1, 2]);
    one.after('a').format('heading3');
    exchange(one, other);
    other.after('a').format('heading1');
    exchange(one, other);
    expect(one.undo().markdown).toBe('# a');
  });
});
