const WORD = /w\d{5}[a-z]{4}/g;

export const wordsIn = (text) => text.match(WORD) ?? [];

/** What the users did, and were told. It is kept outside the product, and is all that the checks trust. */
export class Ledger {
  /** By word: who was told that it was saved. A stroke's ID and a file's name are words too. */
  saved = new Map();
  /** Words that a device which held them deleted forever. */
  forfeited = new Set();
  /** Words that were deleted in the ordinary way, and need only be in a version. */
  deleted = new Set();
  /** Nodes that a user put in the trash. */
  trashed = new Set();
  /** By word. */
  files = new Map();
  count = 0;

  newWord() {
    return `w${String(this.count++).padStart(5, '0')}word`;
  }

  noteSaved(words, device) {
    for (const word of words) this.saved.set(word, device);
  }

  forfeit(words) {
    for (const word of words) this.forfeited.add(word);
  }

  delete(words) {
    for (const word of words) this.deleted.add(word);
  }

  get owed() {
    return [...this.saved.keys()].filter((word) => !this.forfeited.has(word));
  }
}
