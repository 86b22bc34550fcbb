/** A script for a page, which sets its clock so many days ahead. Timers run as they do. */
export const clockAhead = (days) => `{
  const Real = Date;
  const now = () => Real.now() + ${days * 86_400_000};
  window.Date = class extends Real {
    static now = now;
    constructor(...args) { super(...(args.length ? args : [now()])); }
  };
}`;

/** A script for a page, in which a wait of one length takes half a second. */
export const shortened = (length) => `
  for (const name of ['setTimeout', 'setInterval']) {
    const wait = window[name];
    window[name] = (work, delay, ...rest) => wait(work, delay === ${length} ? 500 : delay, ...rest);
  }`;
