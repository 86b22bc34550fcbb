import { auditTime, BehaviorSubject, filter, interval, merge, Subject, Subscription, timer } from 'rxjs';
import { messageOf } from '../bus/bus';
import type { Device } from '../identity/device';
import { mayWrite } from '../identity/grant';
import { withBytes } from '../links/packets';
import type { Replica } from '../peers/state/replica';
import { HISTORY, OUTLINE } from '../storage/document-key';
import type { Keeping } from './keeping';
import { KeptFiles } from './kept-files';
import { KeptLog } from './kept-log';
import { KeyAwaited, Keyring } from './keyring';
import { isRefusal, Refusal } from './protocol';
import type { ServerSocket } from './server-socket';
import type { Account, ServerRefusal } from './servers';

/** Entries arrive ahead of the log, so reading it can wait. It is also read now and then, in case word of one was lost. */
const [READ_AFTER_MS, READ_EVERY_MS] = [1500, 30_000];

/** Runs a job again if it is asked for while it runs, and never twice at once. */
function serial(job: () => Promise<void>): () => void {
  let [running, again] = [false, false];
  const run = (): void => {
    if (running) return void (again = true);
    [running, again] = [true, false];
    void job().finally(() => ((running = false), again && run()));
  };
  return run;
}

/** Keeps one notebook and its copy on one server equal. */
export class KeptNotebook implements Keeping {
  readonly keyring: Keyring;
  /** What keeps it from being up to date. Empty if nothing does. */
  readonly status$ = new BehaviorSubject('Syncing…');
  readonly lifetime = new Subscription();
  private readonly log: KeptLog;
  private readonly files: KeptFiles;
  private readonly due = { open: true, read: true, files: true };
  private readonly faults: Record<'log' | 'files', unknown> = { log: null, files: null };
  /** What the last look at the files found: those that do not fit there, and those that are nowhere to be had. */
  private shortfall: { unsent: Refusal | null; absent: number } = { unsent: null, absent: 0 };
  /** Counts what there has been to send, and says how much of that has gone. */
  private readonly news = { count: 1, log: 0, files: 0 };
  private readonly syncLog = serial(() => this.attempt('log', () => this.passLog()));
  private readonly syncFiles = serial(() => this.attempt('files', () => this.passFiles()));
  private isOpen = false;
  private hasOwnNews = false;
  private waitsForDisk = false;

  constructor(
    readonly replica: Replica,
    readonly socket: ServerSocket,
    readonly account: Account,
    private readonly identity: Device,
    readonly notebook: string,
    private readonly label: string,
  ) {
    const { bus, membership, queue, branches } = replica;
    this.keyring = new Keyring(notebook, membership, identity, account.box);
    [this.log, this.files] = [new KeptLog(this), new KeptFiles(this)];
    const mark = (...parts: (keyof typeof this.due)[]): void => (
      parts.forEach((part) => (this.due[part] = true)),
      this.syncLog()
    );
    const live$ = new Subject<void>();
    let previews = Promise.resolve();
    const subscriptions = [
      socket.pushes$.subscribe((push) => {
        if (push.type === 'changed' && push.notebook === notebook) mark('open', 'read', 'files');
        if (push.type !== 'live' || push.notebook !== notebook) return;
        const entries = withBytes(push.entries, push.bytes);
        previews = previews.then(() => this.log.preview(entries));
        this.due.files ||= !entries.length;
        live$.next();
      }),
      merge(live$.pipe(auditTime(READ_AFTER_MS)), timer(READ_AFTER_MS)).subscribe(() => mark('read')),
      interval(READ_EVERY_MS).subscribe(() => mark('read', 'files')),
      bus
        .on('record')
        .subscribe(({ table, key }) => table === 'grants' && key.startsWith(notebook) && mark('open')),
      bus.events$.subscribe((event) => {
        const about =
          event.type === 'change'
            ? event.document.notebook
            : (event.type === 'blob' || event.type === 'objects' || event.type === 'files deleted') &&
              event.notebook;
        if (about !== notebook) return;
        this.news.count++;
        this.due.files ||= event.type !== 'change' || [OUTLINE, HISTORY].includes(event.document.document);
        // What has come from elsewhere is probably on its way to the server already.
        if (event.type !== 'change' || event.origin.kind === 'peer') live$.next();
        else this.hasOwnNews = true;
      }),
      queue.written$
        .pipe(
          filter(({ length }) => length > 0),
          filter(() => this.hasOwnNews || this.waitsForDisk),
        )
        .subscribe(() => ((this.hasOwnNews = queue.unsavedChanges.length > 0), mark())),
      bus.on('damage').subscribe(() => mark('open', 'read')),
      merge(branches.rows$, replica.attachments.retries$).subscribe(() => mark('files')),
    ];
    for (const subscription of subscriptions) this.lifetime.add(subscription);
  }

  /** Why the server will not take all of it, if that lasts until the user acts. */
  get refusal(): ServerRefusal | null {
    const fault = this.faults.log ?? this.faults.files ?? this.shortfall.unsent;
    return fault instanceof Refusal && [400, 413].includes(fault.status)
      ? { message: fault.message, full: fault.status === 413 }
      : null;
  }

  private get mayWrite(): boolean {
    return mayWrite(this.replica.membership.roleOf(this.notebook, this.account.id));
  }

  private async attempt(part: 'log' | 'files', pass: () => Promise<void>): Promise<void> {
    if (this.lifetime.closed) return;
    // A fault is shown beside the notebook, and the next pass tries again.
    this.faults[part] = await pass().then(
      () => null,
      (error: unknown) => error,
    );
    if (this.lifetime.closed) return;
    const [{ count, log, files }, { unsent, absent }] = [this.news, this.shortfall];
    const fault = this.faults.log ?? this.faults.files ?? unsent;
    const lack = fault
      ? messageOf(fault)
      : absent &&
        `Waiting for ${absent === 1 ? 'a file' : `${absent} files`} that another device has not finished sending.`;
    const status = lack || (log === count && files === count ? '' : 'Syncing…');
    if (lack) this.replica.copies.forget(this.notebook, this.account.id);
    else if (!status && this.mayWrite) this.replica.copies.confirm(this.notebook, this.account.id);
    if (status !== this.status$.value) this.status$.next(status);
  }

  private async passLog(): Promise<void> {
    const { socket, notebook, replica, due } = this;
    // Nobody says when the last account that has a key is deleted, so one that is waited for is asked for again.
    if (
      due.open ||
      !this.isOpen ||
      (due.read && Object.values(this.faults).some((fault) => fault instanceof KeyAwaited))
    )
      await this.open();
    let stalled: unknown = null;
    if (due.read) {
      due.read = false;
      // What is written here goes up even while older entries wait for their key.
      const refused = await this.log
        .download(() => this.open())
        .catch((error: unknown) => ((stalled = error), (due.read = true), []));
      if (refused.length)
        replica.bus.report(
          'A server gave changes that had been altered. They were refused, and members will send them again.',
        );
      for (const seq of this.mayWrite ? refused : []) await socket.ask('refuse', { notebook, seq });
    }
    const { count } = this.news;
    await replica.queue.settled();
    const unsaved = (this.waitsForDisk = replica.queue.unsavedChanges.some(
      ({ document }) => document.notebook === notebook,
    ));
    if (this.mayWrite) await this.log.upload().catch((error: unknown) => this.makeRoom(error));
    if (stalled) throw stalled;
    if (unsaved) throw new Error('Waiting until this device has stored all of its changes.');
    this.news.log = count;
    this.syncFiles();
  }

  /** The change that deletes a file may itself not fit until that file has gone. */
  private async makeRoom(error: unknown): Promise<void> {
    if (!isRefusal(error, 413) || !(await this.files.removeDeleted())) throw error;
    await this.log.upload();
  }

  private async passFiles(): Promise<void> {
    const { count } = this.news;
    if (this.due.files || this.faults.files) {
      this.due.files = false;
      const unsent = this.mayWrite ? await this.files.upload() : null;
      this.shortfall = { unsent, absent: await this.files.download() };
    }
    this.news.files = count;
  }

  private async open(): Promise<void> {
    const { socket, notebook, identity } = this;
    const { membership, library, device, settings } = this.replica;
    [this.due.open, this.isOpen] = [false, false];
    if (
      membership.roleOf(notebook) &&
      !membership.roleOf(notebook, identity.id) &&
      !membership.departureOf(notebook, identity.id)
    ) {
      await membership.issue(notebook, identity.id, 'device', this.label);
    }
    const reply = await socket.ask('open', {
      notebook,
      grants: membership.grantsOf(notebook),
      witness: this.log.progress.witness,
    });
    await membership.accept(notebook, reply.grants);
    if (!reply.member || !membership.roleOf(notebook, identity.id)) {
      library.settleLeaving(notebook);
      throw new Error('Your account is no longer a member of it.');
    }
    if (!membership.roleOf(notebook) && !membership.departureOf(notebook, device.id))
      await membership.issue(notebook, device.id, 'device', settings.values.name, identity);
    if (!library.get(notebook)) library.add(notebook, '');
    this.log.check(reply);
    this.files.doubt();
    const additions = await this.keyring.update(reply);
    if (additions) await socket.ask('keys', additions);
    // A key is used only once the server lists it, so that nothing is ever sealed under one that others cannot get.
    if (additions?.record) await this.keyring.update(await socket.ask('open', { notebook, grants: [] }));
    [this.isOpen, this.due.read] = [true, true];
  }
}
