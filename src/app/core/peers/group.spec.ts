import { randomId } from '../bytes/ids';
import { STRANGER_FRAMES } from '../links/wire';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { parseAttachmentUrl } from '../text/model/attachment-url';
import { JOINS_A_MINUTE } from './admission/admission';
import { linkAs } from './testing/intruder';

describe('a group', () => {
  const device = useDevices();
  let owner, guest, page, notebook;
  const roleOn = (viewer, member) => viewer.workspace.membership.roleOf(notebook, member.id);
  const offline = (each, offline) => each.do({ type: 'settings.change', values: { offline } });
  const attach = async (each, key, blob) =>
    parseAttachmentUrl(await each.workspace.attachments.add(key.notebook, blob, 'file.bin')).hash;
  beforeEach(async () => {
    [owner, guest] = await Promise.all([device(), device()]);
    ({ notebook } = page = await owner.createNotebook());
    await guest.join(owner, page);
  });

  async function redeem(joiner, terms) {
    await joiner.do({
      type: 'join.request',
      attempt: randomId(),
      invitation: { peer: owner.id, notebook: terms.notebook, secret: terms.secret },
    });
    return until(() => ['joined', 'failed'].includes(joiner.state.join?.phase) && joiner.state.join);
  }

  async function invite(more) {
    const terms = {
      secret: randomId(),
      notebook,
      role: 'viewer',
      once: true,
      expires: Date.now() + 1e6,
      ...more,
    };
    await owner.do({ type: 'invitation.create', terms });
    return terms;
  }

  it('lets one person in unasked, and refuses a used, an expired and a made-up invitation', async () => {
    const [first, ...others] = await Promise.all([device(), device(), device(), device()]);
    const terms = await invite();
    expect((await redeem(first, terms)).phase).toBe('joined');
    const tries = [terms, await invite({ expires: Date.now() - 1 }), { notebook, secret: 'guess' }];
    const outcomes = await Promise.all(others.map((each, index) => redeem(each, tries[index])));
    expect(outcomes.map(({ failure }) => failure)).toEqual(['used', 'expired', 'not-offered']);
    expect([first, ...others].map((each) => roleOn(owner, each))).toEqual(['viewer', null, null, null]);
  });

  it('tells a removed member so through another member, and sends it nothing further', async () => {
    const third = await device();
    await third.join(owner, page);
    await owner.append(page, 'before');
    await guest.reads(page, 'before');
    await offline(guest, true);
    await owner.do({ type: 'member.change', notebook, member: guest.id, role: 'removed' });
    await owner.append(page, ' after');
    await third.reads(page, 'before after');
    await offline(owner, true);
    await guest.append(page, ' unaware');
    await offline(guest, false);
    expect(await until(() => guest.workspace.membership.departureOf(notebook))).toBe('removed');
    expect([await guest.text(page), await third.text(page)]).toEqual(['before unaware', 'before after']);
  });

  it('keeps whom an owner let in when that owner is demoted, and hears of someone who left while apart', async () => {
    const third = await device();
    await owner.do({ type: 'member.change', notebook, member: guest.id, role: 'owner' });
    await until(() => roleOn(guest, guest) === 'owner');
    await third.join(guest, page);
    await until(() => roleOn(owner, third));
    await owner.do({ type: 'member.change', notebook, member: guest.id, role: 'viewer' });
    await until(() => roleOn(third, guest) === 'viewer');
    expect(roleOn(third, third)).toBe('editor');
    await offline(third, true);
    await third.do({ type: 'member.leave', notebook });
    await offline(third, false);
    await until(
      () => !roleOn(owner, third) && !roleOn(guest, third) && !third.workspace.library.get(notebook).leaving,
    );
  });

  it('gives a paired device every notebook, later ones too, until it is unpaired', async () => {
    const phone = await device();
    const fromPhone = await phone.createNotebook();
    const terms = await invite({ notebook: null });
    await redeem(phone, terms);
    const later = await owner.createNotebook();
    await until(
      () => phone.workspace.library.active().length === 3 && owner.workspace.library.get(fromPhone.notebook),
    );
    await until(async () => (await phone.workspace.log.pathsIn(later.notebook)).length === 2);
    expect(await until(() => roleOn(guest, phone))).toBe('owner');
    await phone.do({ type: 'contact.change', peer: owner.id, values: { pairing: 2 } });
    await until(
      () => !roleOn(guest, phone) && !phone.workspace.membership.roleOf(fromPhone.notebook, owner.id),
    );
  });

  it('counts a copy only once the changes and the attachments are on its disk', async () => {
    const copies = () => owner.workspace.copies.of(notebook);
    await until(() => copies().length);
    const { files } = guest.workspace.attachments;
    const put = files.put.bind(files);
    let resume;
    spyOn(files, 'put').and.callFake((...args) => new Promise((done) => (resume = () => done(put(...args)))));
    const hash = await attach(owner, page, new Blob(['bytes']));
    expect(copies()).toEqual([]);
    await until(() => resume);
    expect(copies()).toEqual([]);
    resume();
    await until(() => copies().length);
    expect(
      await (
        await guest.workspace.database.use((connection) => connection.get('blobs', `${notebook}/${hash}`))
      ).text(),
    ).toBe('bytes');
  });

  it('resumes an attachment after a restart, and does not fetch its start again', async () => {
    const bytes = new Uint8Array(30e6).map((_, index) => index * 7 + (index >> 12));
    const sent = () =>
      owner.network.pipes.flatMap(({ ends }) => ends).reduce((sum, end) => sum + end.sentBytes, 0);
    const hash = await attach(owner, page, new Blob([bytes]));
    await until(() => sent() > 12e6);
    owner.network.cut(owner.id, guest.id);
    await until(
      async () => (await guest.workspace.database.use((connection) => connection.count('blobs'))) >= 2,
    );
    await guest.restart();
    expect(await guest.workspace.attachments.get(notebook, hash)).toBeUndefined();
    owner.network.heal();
    expect((await until(() => guest.workspace.attachments.get(notebook, hash))).size).toBe(bytes.length);
    expect(sent()).toBeLessThan(38e6);
  });

  it('refuses an attachment that does not match its hash, and takes it from another', async () => {
    const third = await device();
    await third.join(owner, page);
    await offline(guest, true);
    const hash = await attach(owner, page, new Blob(['right']));
    await until(() => third.workspace.attachments.get(notebook, hash));
    const lie = spyOn(owner.workspace.attachments, 'get').and.resolveTo(new Blob(['wrong']));
    third.network.cut(third.id, guest.id);
    await offline(guest, false);
    await until(() => lie.calls.any());
    third.network.heal();
    expect(await (await until(() => guest.workspace.attachments.get(notebook, hash))).text()).toBe('right');
  });

  it('gives a member nothing of another notebook, by page, by file or by hash', async () => {
    const secret = await owner.createNotebook();
    const hash = await attach(owner, secret, new Blob(['secret']));
    await offline(guest, true);
    const fetch = { type: 'fetch', hash, offset: 0, stream: 1 };
    for (const request of [
      { type: 'want', document: secret, bytes: Uint8Array.of(0) },
      { ...fetch, notebook: secret.notebook },
    ]) {
      const { wire, heard, dropped, ofType } = await linkAs(guest, owner);
      wire.send({ type: 'open', notebook, grants: [], reply: true });
      wire.send({ ...fetch, notebook });
      await until(() => ofType('absent').length);
      wire.send(request);
      await dropped;
      expect([ofType('bulk'), ofType('change'), JSON.stringify(heard).includes(secret.notebook)]).toEqual([
        [],
        [],
        false,
      ]);
    }
  });

  it('limits a stranger’s requests and frames, and hangs up on someone blocked', async () => {
    const stranger = await device();
    const { wire, ofType, dropped } = await linkAs(stranger, owner);
    for (let count = 0; count <= JOINS_A_MINUTE.fromOne; count++)
      wire.send({ type: 'join', notebook, name: '', colour: '#000000' });
    expect(await until(() => ofType('refusal')[0])).toEqual(jasmine.objectContaining({ reason: 'busy' }));
    for (let count = 0; count < 2 * STRANGER_FRAMES; count++) wire.send({ type: 'withdraw' });
    await dropped;
    await owner.do({ type: 'contact.change', peer: guest.id, values: { blocked: true } });
    await until(() => !owner.state.connected.length);
  });
});
