import type { Transform } from 'prosemirror-transform';

/** What may stand in a task's box besides a space or an `x`, as in Obsidian. Of these only a cancelled task is closed. */
export const STATUSES: Readonly<Record<string, string>> = {
  '/': 'In progress',
  '-': 'Cancelled',
  '>': 'Forwarded',
  '<': 'Scheduled',
  '!': 'Important',
  '?': 'Question',
};

/** An item's attributes for what stands in its box. */
export function taskFor(mark: string): { checked: boolean; status: string } {
  return { checked: /[-xX]/.test(mark), status: Object.hasOwn(STATUSES, mark) ? mark : '' };
}

/** A status counts only while it agrees with the tick, which release 1 changes by itself. */
export function statusOf({ checked, status }: Readonly<Record<string, unknown>>): string {
  return status && checked === (status === '-') ? String(status) : '';
}

/** Null takes the box away. */
export function setChecked(transform: Transform, item: number, checked: boolean | null, status = ''): void {
  transform.setNodeAttribute(item, 'checked', checked);
  if (transform.doc.nodeAt(item)?.attrs['status'] !== status)
    transform.setNodeAttribute(item, 'status', status);
}
