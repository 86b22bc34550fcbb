import fc from 'fast-check';
import * as Y from 'yjs';
import { contentOf } from '../notebook/page-content';
import { uniqueCharacters } from '../text/testing/random-edits';
import { PLAIN_BOX, textNameOf } from './box';
import { evenly } from './shapes';
import { Sheet } from './sheet';
import { applySheetEdits, framesIn } from './sheet-edits';
import { decodeInk, encodeInk } from './stroke';
import { rubbedOut, touches } from './touching';

const line = (x, y) => ({
  nib: 'pen',
  colour: '',
  fill: '',
  width: 3,
  points: evenly([
    { x, y },
    { x: x + 100, y },
  ]),
});
const words = (text) => [{ kind: 'text', text, formats: {} }];
const sheets = (count) =>
  Array.from({ length: count }, (_, index) => Sheet.of(Object.assign(new Y.Doc(), { clientID: index + 1 })));
function edit({ doc }, ...edits) {
  doc.transact(() => applySheetEdits(doc, framesIn(edits)), 'untracked');
  doc.transact(() => applySheetEdits(doc, edits));
}

const send = (from, to) => Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc), 'peer');
const merge = (all) => all.forEach((from) => all.forEach((to) => send(from, to)));
const shown = (sheet) => ({
  strokes: sheet.strokesIn({ minX: -1e12, minY: -1e12, maxX: 1e12, maxY: 1e12 }),
  boxes: sheet.boxes,
  text: contentOf(sheet.doc).toString(),
  paper: sheet.paper,
});

describe('ink', () => {
  it('is stored to an eighth of a pixel, with its pressure', () => {
    const points = [
      { x: -1e6 - 0.3, y: 0.01, pressure: 0.1 },
      { x: 5.55, y: -7, pressure: 1 },
    ];
    const read = decodeInk(encodeInk({ ...line(0, 0), points }, 4));
    read.points.forEach(({ x, y, pressure }, index) => {
      expect(Math.hypot(x - points[index].x, y - points[index].y)).toBeLessThan(0.125);
      expect(pressure).toBeCloseTo(points[index].pressure, 1);
    });
    expect(decodeInk(Uint8Array.of(0, 200))).toBeNull();
  });

  it('is cut by an eraser that crosses it between two points', () => {
    const [from, to] = [
      { x: 50, y: -40 },
      { x: 50, y: 40 },
    ];
    expect([touches(line(0, 0), from, to, 5), touches(line(60, 0), from, to, 5)]).toEqual([true, false]);
    expect(
      rubbedOut(line(0, 0), from, to, 5).map(({ points }) => points.map(({ x }) => Math.round(x))),
    ).toEqual([
      [0, 43],
      [58, 100],
    ]);
  });
});

describe('a sheet, edited apart', () => {
  let one, other;
  beforeEach(() => {
    [one, other] = sheets(2);
    edit(one, { do: 'add box', id: 'b', box: PLAIN_BOX, tokens: words('old') });
    send(one, other);
    other.doc.getText(textNameOf('b')).insert(3, ' typed');
  });

  it('keeps a move and the typing', () => {
    edit(one, { do: 'shift', ids: ['b'], shift: { x: 5, y: 6, scale: 1 } });
    merge([one, other]);
    expect([other.boxes[0].x, contentOf(one.doc).textContent]).toEqual([5, 'old typed']);
  });

  it('keeps what was typed into a deleted box', () => {
    edit(one, { do: 'remove', ids: ['b'] });
    expect(one.boxes).toEqual([]);
    merge([one, other]);
    expect(contentOf(one.doc).textContent).toBe(' typed');
  });

  it('converges after any edits, with every stroke and letter that nobody removed', () => {
    const kinds = [
      'draw',
      'draw',
      'add box',
      'type',
      'resize',
      'shift',
      'recolour',
      'stack',
      'remove',
      'paper',
      'send',
      'send',
      'undo',
    ];
    const action = fc.record({ kind: fc.constantFrom(...kinds), who: fc.nat(2), n: fc.nat(99) });
    fc.assert(
      fc.property(fc.array(action, { maxLength: 50, size: 'max' }), (actions) => {
        const all = sheets(3);
        const histories = all.map(({ doc }) => new Y.UndoManager(doc, { captureTimeout: 0 }));
        const fresh = uniqueCharacters();
        const present = ({ strokes, doc }) => [...strokes.keys(), ...contentOf(doc).textContent];
        const [made, removed] = [new Set(), new Set()];
        for (const { kind, who, n } of actions) {
          const sheet = all[who];
          const before = present(sheet);
          const ids = [...sheet.strokes.keys(), ...sheet.boxes.map(({ id }) => id)].filter(
            (_, index) => (index + n) % 3 === 0,
          );
          const box = sheet.boxes[n % sheet.boxes.length]?.id;
          const fields = {
            ink: line(n, who),
            box: { ...PLAIN_BOX, y: n },
            tokens: words(fresh(2)),
            shift: { x: n, y: -n, scale: 0.5 + n / 99 },
          };
          if (kind === 'send') send(sheet, all[n % 3]);
          else if (kind === 'undo') histories[who].undo();
          else if (kind === 'type') sheet.doc.getText(textNameOf(box)).insert(0, fresh(1));
          else
            edit(sheet, {
              ...fields,
              do: kind,
              id: kind === 'resize' ? box : fresh(2),
              ids,
              width: n,
              height: n,
              colour: 'red',
              onTop: n > 50,
              paper: 'grid',
            });
          const after = present(sheet);
          after.forEach((each) => made.add(each));
          before.filter((each) => !after.includes(each)).forEach((each) => removed.add(each));
        }
        merge(all);
        const reopened = Sheet.of(new Y.Doc());
        send(all[0], reopened);
        for (const sheet of all) expect(shown(sheet)).toEqual(shown(reopened));
        expect([...made].filter((each) => !removed.has(each) && !present(reopened).includes(each))).toEqual(
          [],
        );
      }),
      { seed: 4, numRuns: 200 },
    );
  });
});
