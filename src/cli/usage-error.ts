/** The command was called wrongly. It ends the program with status 2; other errors end it with 1. */
export class UsageError extends Error {}
