import type * as Y from 'yjs';
import { randomId } from '../bytes/ids';

export const restoresOf = (page: Y.Doc): Y.Map<unknown> => page.getMap('restores');

/** Makes what the same transaction deletes a large deletion on every device, however little that is. */
export function keepVersionBefore(page: Y.Doc): void {
  restoresOf(page).set('last', randomId());
}
