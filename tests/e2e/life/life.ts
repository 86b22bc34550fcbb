import { deleteDB } from 'idb';
import * as prng from 'lib0/prng';
import { MemoryNetwork } from '../../../src/app/core/links/testing/memory-network';
import { falseClaims } from './copies';
import { Ledger } from './ledger';
import { losses } from './reach';
import { stepsFor } from './steps';
import { bendThePage, eventually, Household, Member, sleep } from './world';

const PAGE = bendThePage();
const MODES = ['directly', 'through the server', 'both ways'];

/** Months in the life of two notebooks that three to five devices share. A seed fixes the choices, and not the timing. */
class Life {
  ledger = new Ledger();
  network = new MemoryNetwork();
  page = Object.assign(PAGE, { daysAhead: 0 });
  households = [];
  faults = [];
  diary = [];
  tally = { steps: 0, claims: 0 };

  /** `patience` is how long, in milliseconds, something may take to come true. */
  constructor(
    seed,
    public address,
    public patience,
  ) {
    this.random = prng.create(seed);
    this.mode = MODES[seed % MODES.length];
    this.direct = this.mode !== 'through the server';
  }

  note(detail) {
    this.diary.push(`${this.diary.pop()} ${detail}`);
  }

  async begin() {
    const labels = [...'ABCDE'].slice(0, prng.int32(this.random, 3, 5));
    const members = (this.members = await Promise.all(
      labels.map((label) => new Member(this.network, label, this.ledger).start()),
    ));
    const [founder, ...others] = members;
    this.notebooks = [];
    for (let count = 0; count < 2; count++) {
      const { notebook } = await founder.createNotebook();
      this.notebooks.push(notebook);
      for (const { id, label } of others)
        await founder.workspace.membership.admit(notebook, id, 'editor', label);
      for (const { workspace } of others) {
        await workspace.membership.accept(notebook, founder.workspace.membership.grantsOf(notebook));
        workspace.library.add(notebook, 'Notebook');
      }
    }
    await this.meet();
    if (!this.direct) for (const a of members) for (const b of members) this.network.cut(a.id, b.id);
    if (this.mode === 'directly') return;
    this.households = [members.slice(0, 2), members.slice(2)].map(
      (each) => new Household(this.address, each),
    );
    for (const household of this.households) await household.signUp(this.notebooks);
  }

  async step() {
    const { random } = this;
    const member = prng.oneOf(random, this.members);
    const book = prng.int32(random, 0, 3) ? 0 : 1;
    const steps = Object.entries(await stepsFor(this, member, this.notebooks[book]));
    let draw = prng.real53(random) * steps.reduce((sum, [, [weight]]) => sum + weight, 0);
    const [name, [, run]] = steps.find(([, [weight]]) => (draw -= weight) < 0);
    this.diary.push(`${member.label} in ${book}: ${name}`);
    if ((await run()) === false) return void this.diary.pop();
    this.tally.steps++;
    if (!prng.int32(random, 0, 24)) {
      this.note('and closes at once');
      await sleep(prng.int32(random, 0, 6));
      return this.reopen(member);
    }
    await member.rest();
    // Only a disk with no room at all is a reason not to save.
    if (this.page.room.get(member.name) === 0) return;
    const waiting = () =>
      member.status === 'failing' ? [`text waits: ${member.label} has room for it, and cannot save`] : [];
    this.faults.push(...(await eventually(waiting, this.patience)));
  }

  async reopen(member) {
    member.close();
    await member.start();
    // A sign-in that was not saved is made again.
    const household = this.households.find(({ members }) => members.includes(member));
    if (household && member.workspace.servers.get(this.address)?.account?.id !== household.account.id)
      household.signIn(member, this.notebooks);
  }

  /** Everyone is online, with room, until all hold the same. */
  async meet() {
    const { members, notebooks } = this;
    this.page.room.clear();
    for (const member of members) member.dispatch({ type: 'settings.change', values: { offline: false } });
    if (this.direct) this.network.heal();
    const stateOf = async ({ workspace }) =>
      JSON.stringify(
        await Promise.all(notebooks.map(async (id) => [...(await workspace.log.digestsIn(id))].sort())),
      );
    const apart = async () =>
      new Set(await Promise.all(members.map(stateOf))).size > 1 ? ['the devices never agree'] : [];
    return eventually(apart, 3 * this.patience);
  }

  async end() {
    this.page.room.clear();
    // A file that did not fit is fetched again at the next start, or after a pause that is too long to wait for here.
    for (const member of this.members.filter(({ problems }) =>
      problems.join().includes('fetched again later'),
    )) {
      await member.workspace.saved();
      await this.reopen(member);
    }
    const check = async () => {
      const apart = await this.meet();
      return apart.length ? apart : losses(this);
    };
    this.faults.push(...(await eventually(check, this.patience)));
    for (const member of this.members)
      this.faults.push(...(await eventually(() => falseClaims(this, member), this.patience)));
  }
}

window.live = async (seed, address, patience, steps) => {
  const life = (window.life = new Life(seed, address, patience));
  await life.begin();
  while (life.tally.steps < steps && !life.faults.length) await life.step();
  if (!life.faults.length) await life.end();
  const { mode, faults, diary, ledger, tally, page, members } = life;
  // After a fault the devices stay, to be looked into.
  for (const member of faults.length ? [] : members) {
    member.close();
    void deleteDB(member.name);
  }
  return {
    seed,
    mode,
    faults,
    diary,
    ...tally,
    days: page.daysAhead,
    saved: ledger.saved.size,
    owed: ledger.owed.length,
  };
};
