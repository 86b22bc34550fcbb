import { Redial } from './redial';
import { ConnectionError } from './transport';

const DAY_MS = 86_400_000;

function dialsInADay(next) {
  const redial = new Redial(60_000);
  let dials = 0;
  for (let time = 0; time < DAY_MS; time += next(redial)) dials++;
  return dials;
}

describe('redialling', () => {
  it('asks for someone who is away at least once a minute', () => {
    expect(dialsInADay((redial) => redial.afterFailure(new ConnectionError('unreachable')))).toBeGreaterThan(
      1440,
    );
  });

  it('spends few connections on someone who has no route, or hangs up', () => {
    expect(dialsInADay((redial) => redial.afterFailure(new ConnectionError('no-route')))).toBeLessThan(300);
    expect(dialsInADay((redial) => redial.afterLink(50))).toBeLessThan(300);
  });

  it('starts afresh after a link that lasted', () => {
    const redial = new Redial(60_000);
    for (let count = 0; count < 20; count++) redial.afterLink(50);
    expect(redial.afterLink(60_000)).toBeLessThanOrEqual(500);
  });
});
