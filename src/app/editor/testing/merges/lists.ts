const TASKS = '- [ ] milk\n- [ ] eggs\n- [ ] rice';
const BULLETS = '- milk\n- eggs\n- rice';
const FAMILY = '- [ ] trip\n  - [ ] pack\n  - [ ] book';
const tick = (needle) => (editor) => editor.after(needle).tick();
const format = (name, needle) => (editor) => editor.after(needle).format(name);
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);
const addAbove = (needle, text) => (editor) =>
  editor.select(editor.before(needle).type('\n').find(needle) - 4).type(text);

export const LISTS = {
  'a tick, and an indent': [
    TASKS,
    tick('eggs'),
    format('indent', 'eggs'),
    '- [ ] milk\n  - [x] eggs\n- [ ] rice',
  ],
  'a tick, and an outdent': [
    FAMILY,
    tick('book'),
    format('outdent', 'book'),
    '- [ ] trip\n  - [ ] pack\n- [x] book',
  ],
  'an untick, and an indent': [
    '- [ ] milk\n- [x] eggs',
    tick('eggs'),
    format('indent', 'eggs'),
    '- [ ] milk\n  - [ ] eggs',
  ],
  'a tick of a parent, and of its subtask': [
    FAMILY,
    tick('trip'),
    tick('pack'),
    '- [x] trip\n  - [x] pack\n  - [ ] book',
  ],
  'a tick of a parent, and an indent of its subtask': [
    FAMILY,
    tick('trip'),
    format('indent', 'book'),
    '- [x] trip\n  - [ ] pack\n    - [ ] book',
  ],
  'a tick of a parent, and a new subtask': [
    FAMILY,
    tick('trip'),
    typeAfter('pack', '\npay'),
    '- [x] trip\n  - [ ] pack\n  - [ ] pay\n  - [ ] book',
  ],
  'a tick of a subtask, and an indent of its parent': [
    `- [ ] top\n${FAMILY}`,
    tick('pack'),
    format('indent', 'trip'),
    '- [ ] top\n  - [ ] trip\n    - [x] pack\n    - [ ] book',
  ],
  'ticks of two tasks': [TASKS, tick('milk'), tick('rice'), '- [x] milk\n- [ ] eggs\n- [x] rice'],
  'the same tick twice': [TASKS, tick('eggs'), tick('eggs'), '- [ ] milk\n- [x] eggs\n- [ ] rice'],
  'a tick, and typing in the task': [
    TASKS,
    tick('eggs'),
    typeAfter('eggs', ' x6'),
    '- [ ] milk\n- [x] eggs x6\n- [ ] rice',
  ],
  'a tick, and a new task after it': [
    TASKS,
    tick('milk'),
    typeAfter('milk', '\ntea'),
    '- [x] milk\n- [ ] tea\n- [ ] eggs\n- [ ] rice',
  ],
  'a tick of the first, and a new task above it': [
    TASKS,
    tick('milk'),
    addAbove('milk', 'tea'),
    '- [ ] tea\n- [x] milk\n- [ ] eggs\n- [ ] rice',
  ],
  'a tick, and a new task above it': [
    TASKS,
    tick('eggs'),
    addAbove('eggs', 'tea'),
    '- [ ] milk\n- [ ] tea\n- [x] eggs\n- [ ] rice',
  ],
  'a new task above one that is done, and typing in that': [
    '- [x] milk',
    addAbove('milk', 'tea'),
    typeAfter('milk', ' 2l'),
    '- [ ] tea\n- [x] milk 2l',
  ],
  'a tick, and the task above is deleted': [
    TASKS,
    tick('eggs'),
    (other) => other.after('milk').deleteBlock(),
    '- [x] eggs\n- [ ] rice',
  ],
  'a tick, and a quote': ['- [ ] milk', tick('milk'), format('quote', 'milk'), '- [x]\n  > milk'],
  'a tick, and numbers': [
    TASKS,
    tick('eggs'),
    format('numbers', 'milk'),
    '1. [ ] milk\n2. [x] eggs\n3. [ ] rice',
  ],
  'a tick of the first, and numbers': [
    TASKS,
    tick('milk'),
    format('numbers', 'milk'),
    '1. [x] milk\n2. [ ] eggs\n3. [ ] rice',
  ],
  'a tick that is taken back, and an indent': [
    TASKS,
    (one) => tick('eggs')(one).tick(),
    format('indent', 'eggs'),
    '- [ ] milk\n  - [ ] eggs\n- [ ] rice',
  ],
  'a tick that is undone, and an indent': [
    TASKS,
    (one) => tick('eggs')(one).undo(),
    format('indent', 'eggs'),
    '- [ ] milk\n  - [ ] eggs\n- [ ] rice',
  ],
  'a box is added, and an indent': [
    BULLETS,
    format('tasks', 'eggs'),
    format('indent', 'eggs'),
    '- milk\n  - [ ] eggs\n- rice',
  ],
  'a box is removed, and an indent': [
    TASKS,
    format('tasks', 'eggs'),
    format('indent', 'eggs'),
    '- [ ] milk\n  - eggs\n- [ ] rice',
  ],
  'numbers, and a new item': [
    BULLETS,
    format('numbers', 'milk'),
    typeAfter('milk', '\ntea'),
    '1. milk\n2. tea\n3. eggs\n4. rice',
  ],
  'numbers, and a new last item': [
    BULLETS,
    format('numbers', 'milk'),
    typeAfter('rice', '\ntea'),
    '1. milk\n2. eggs\n3. rice\n4. tea',
  ],
  'bullets, and a new item': [
    '1. milk\n2. eggs',
    format('bullets', 'milk'),
    typeAfter('milk', '\ntea'),
    '- milk\n- tea\n- eggs',
  ],
  'numbers, and an indent': [
    BULLETS,
    format('numbers', 'milk'),
    format('indent', 'eggs'),
    ['1. milk\n   - eggs\n2. rice', '1. milk\n   1. eggs\n2. rice'],
  ],
  'numbers twice': [
    BULLETS,
    format('numbers', 'milk'),
    format('numbers', 'rice'),
    '1. milk\n2. eggs\n3. rice',
  ],
  'numbers for a sublist, and for its parent': [
    '- a\n  - b\n  - c\n- d',
    format('numbers', 'b'),
    format('numbers', 'a'),
    '1. a\n   1. b\n   2. c\n2. d',
  ],
  'the same indent twice': [
    BULLETS,
    format('indent', 'eggs'),
    format('indent', 'eggs'),
    '- milk\n  - eggs\n- rice',
  ],
  'an indent, and typing in the item': [
    BULLETS,
    format('indent', 'eggs'),
    typeAfter('eggs', ' x6'),
    '- milk\n  - eggs x6\n- rice',
  ],
  'an indent, and a new item above': [
    BULLETS,
    format('indent', 'eggs'),
    addAbove('eggs', 'tea'),
    '- milk\n- tea\n  - eggs\n- rice',
  ],
  'new items at one spot': [
    '- milk',
    typeAfter('milk', '\ntea'),
    typeAfter('milk', '\njam'),
    ['- milk\n- tea\n- jam', '- milk\n- jam\n- tea'],
  ],
  'a new item, and typing at the end of the one before': [
    BULLETS,
    typeAfter('milk', '\ntea'),
    typeAfter('milk', ' 2l'),
    '- milk 2l\n- tea\n- eggs\n- rice',
  ],
  'a list is made, and typed in': ['milk', format('bullets', 'milk'), typeAfter('milk', ' 2l'), '- milk 2l'],
  'a list is made twice': ['milk', format('bullets', 'milk'), format('bullets', 'milk'), '- milk'],
};
