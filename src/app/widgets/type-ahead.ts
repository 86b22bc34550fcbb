import { filter, fromEvent, merge, take, takeUntil, timer } from 'rxjs';

const LONGEST_WAIT_MS = 5000;

const isField = ({ target }: Event): boolean =>
  target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;

/** For a field that is still loading: what is typed meanwhile goes into it, and not over the words selected in the page. */
export function holdTypingForField(): void {
  let held = '';
  const over$ = merge(
    fromEvent(document, 'focusin').pipe(filter(isField)),
    fromEvent(document, 'pointerdown'),
    timer(LONGEST_WAIT_MS),
  ).pipe(take(1));
  fromEvent<KeyboardEvent>(document, 'keydown', { capture: true })
    .pipe(
      filter((event) => !isField(event) && !event.ctrlKey && !event.metaKey),
      filter(({ key }) => /^(.|Backspace|Enter)$/u.test(key)),
      takeUntil(over$),
    )
    .subscribe({
      next: (event) => {
        event.preventDefault();
        event.stopPropagation();
        if (event.key !== 'Enter') held = event.key === 'Backspace' ? held.slice(0, -1) : held + event.key;
      },
      // After whoever gave it the focus has selected its text.
      complete: () =>
        queueMicrotask(() => {
          if (held && document.activeElement?.matches('input, textarea'))
            document.execCommand('insertText', false, held);
        }),
    });
}
