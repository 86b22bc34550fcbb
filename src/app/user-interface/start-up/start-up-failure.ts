import { messageOf } from '../../core/bus/bus';
import { element } from '../../widgets/dom';

/** Something about this browser or address that keeps the app from starting. */
export class StartUpFailure extends Error {
  constructor(
    readonly heading: string,
    advice: string,
  ) {
    super(advice);
  }
}

/** Plain DOM, because Angular may be what failed. */
export function showStartUpFailure(error: unknown): void {
  const { heading, message } =
    error instanceof StartUpFailure
      ? error
      : new StartUpFailure(
          'Twinleaf could not start',
          `Your notes have not been changed. The cause: ${messageOf(error)}`,
        );
  const main = element('main', { className: 'empty' });
  main.append(
    element('h1', { textContent: heading }),
    element('p', { textContent: message }),
    element('button', { className: 'button', textContent: 'Try again', onclick: () => location.reload() }),
  );
  document.body.replaceChildren(main);
}
