const box = (text) => ({
  x: 10,
  y: 20,
  width: 200,
  height: 80,
  state: 'both',
  pmDoc: JSON.stringify({
    type: 'doc',
    content: [
      {
        type: 'bullet_list',
        content: [
          {
            type: 'list_item',
            content: [{ type: 'paragraph', content: [{ type: 'text', text, marks: [{ type: 'strong' }] }] }],
          },
        ],
      },
    ],
  }),
});
const versions = ['first', 'second', 'aside', 'now'];
const each = (make) => Object.fromEntries(versions.map((name) => [name, make(name)]));

/** One page in four versions: two commits on the main line, one on a branch, and the working tree. */
export const DOUBLENOTE = {
  metadata: { version: '1', exportType: 'flat', exportVersion: 1, date: '2020-01-01' },
  content: {
    notebook: {
      name: 'Double',
      uuid: 'n',
      type: 'BCP',
      strings: {
        workingTree: 'now',
        head: 'master',
        branches: { master: 'c2', idea: 'c3' },
        tags: ['t1', 't2'],
      },
    },
    trees: {
      ...each((name) => ({ name: 'root', strings: { children: [`${name}-inner`], pages: [] } })),
      ...Object.fromEntries(
        versions.map((name) => [
          `${name}-inner`,
          { name: 'Inner', strings: { children: [], pages: [name] } },
        ]),
      ),
    },
    pages: each((name) => ({ title: 'Board', uuid: 'p', strings: { boxes: [name, 'empty'] } })),
    boxes: {
      ...each((name) => ({ ...box(name), uuid: 'b' })),
      empty: { ...box(''), uuid: 'e', pmDoc: 'box-empty' },
    },
    commits: {
      c1: { timestamp: '2019-01-01T10:00:00Z', strings: { rootCategory: 'first', previous: 'root' } },
      c2: { timestamp: '2019-01-02T10:00:00Z', strings: { rootCategory: 'second', previous: 'c1' } },
      c3: { timestamp: '2019-01-03T10:00:00Z', strings: { rootCategory: 'aside', previous: 'c1' } },
    },
    tags: {
      t1: {
        name: 'v1',
        description: 'The first',
        timestamp: '2019-01-01T11:00:00Z',
        strings: { target: 'c1' },
      },
      t2: { name: 'lost', description: '', timestamp: '2019-01-01T11:00:00Z', strings: { target: 'absent' } },
    },
  },
};
