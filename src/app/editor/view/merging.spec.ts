import { useDevices } from '../../core/testing/test-device';
import { until } from '../../core/testing/until';
import { doc, h1, p, quote } from '../../core/text/testing/builders';
import { TestEditor } from '../testing/test-editor';

const CASES = {
  'a heading, and typing in it': [
    (one) => one.after('alpha').press('Ctrl+Alt+1'),
    (other) => other.after('beta').type(' NEW'),
    doc(h1('alpha beta NEW gamma delta'), p('second')),
  ],
  'a quote, and typing in it': [
    (one) => one.select(1).type('> '),
    (other) => other.after('beta').type(' NEW'),
    doc(quote(p('alpha beta NEW gamma delta')), p('second')),
  ],
  'a join, and typing in the second paragraph': [
    (one) => one.select(25).press('Backspace'),
    (other) => other.after('sec').type('NEW'),
    doc(p('alpha beta gamma deltasecNEWond')),
  ],
  'Enter, and typing further on': [
    (one) => one.after('alpha ').press('Enter'),
    (other) => other.after('gamma ').type('NEW '),
    doc(p('alpha '), p('beta gamma NEW delta'), p('second')),
  ],
  'Enter at two places': [
    (one) => one.after('alpha ').press('Enter'),
    (other) => other.after('beta ').press('Enter'),
    doc(p('alpha '), p('beta '), p('gamma delta'), p('second')),
  ],
};

describe('two editors, edited apart, merge', () => {
  const device = useDevices();
  let a, b, one, other;
  beforeEach(async () => {
    [a, b] = await Promise.all([device(), device()]);
    const page = await a.createNotebook();
    one = (await TestEditor.on(a, page)).type('alpha beta gamma delta\nsecond');
    await b.join(a, page);
    other = await TestEditor.on(b, page);
    await until(() => other.doc.eq(one.doc));
  });
  afterEach(() => [one, other].forEach((editor) => editor.close()));

  for (const [name, [first, second, expected]] of Object.entries(CASES)) {
    it(name, async () => {
      a.network.cut(a.id, b.id);
      first(one);
      second(other);
      a.network.heal();
      await until(() => other.doc.eq(one.doc));
      expect(one.doc.toJSON()).toEqual(expected.toJSON());
    });
  }
});
