import { readMarkdown } from '../../core/markdown/read-markdown';
import { writeMarkdown } from '../../core/markdown/write-markdown';
import { exchange, useCopies } from '../testing/editor-pairs';
import { BLOCKS } from '../testing/merges/blocks';
import { DELETIONS } from '../testing/merges/deletions';
import { LISTS } from '../testing/merges/lists';
import { LOOKS } from '../testing/merges/looks';
import { MARKS } from '../testing/merges/marks';
import { MOVES } from '../testing/merges/moves';
import { ORDERS } from '../testing/merges/orders';
import { PASTES } from '../testing/merges/pastes';
import { TWINS } from '../testing/merges/twins';
import { VALUES } from '../testing/merges/values';

// Each scenario reads: the start; what one does; what the other does meanwhile; and the result, or those that are right.

const spelt = (markdown) => writeMarkdown(readMarkdown(markdown)).trimEnd();

describe('two edits made apart give what both meant:', () => {
  const copiesOf = useCopies();

  for (const [name, [start, first, second, right]] of Object.entries({
    ...MARKS,
    ...LISTS,
    ...BLOCKS,
    ...MOVES,
    ...PASTES,
    ...VALUES,
    ...DELETIONS,
    ...TWINS,
    ...LOOKS,
    ...ORDERS,
  })) {
    it(name, async () => {
      for (const clients of [
        [1, 2],
        [2, 1],
      ]) {
        const [one, other] = await copiesOf(start, clients);
        await first(one, other);
        await second(other);
        await exchange(one, other);
        expect([right].flat().map(spelt)).withContext(`clients ${clients}`).toContain(spelt(one.markdown));
        expect(other.doc.toJSON()).toEqual(one.doc.toJSON());
      }
    });
  }
});
