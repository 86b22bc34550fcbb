import { computed, Injectable, signal } from '@angular/core';
import { fromEvent, interval, merge, throttleTime } from 'rxjs';
import type { Report } from '../../../service-worker/contract';
import { SITE } from './site';

/** Empty on the development server, which has no service worker. */
const BUILD = document.querySelector<HTMLMetaElement>('meta[name=twinleaf-build]')?.content ?? '';
const CHECK_EVERY_MS = 60 * 60 * 1000;
const [FIRST_RETRY_MS, LAST_RETRY_MS] = [5000, 5 * 60 * 1000];

/** `writing`: the app starts and pages can be written, but some parts would not load. */
export type Readiness = 'impossible' | 'nothing' | 'writing' | 'everything';

/** The app's own files, as the service worker keeps them. All that is said of them comes from its reports. */
@Injectable({ providedIn: 'root' })
export class OfflineCopy {
  private readonly workers = BUILD
    ? (navigator.serviceWorker as ServiceWorkerContainer | undefined)
    : undefined;
  private readonly report = signal<Report | null>(null);
  private readonly refused = signal(!this.workers);
  private retry?: ReturnType<typeof setTimeout>;
  private retryMs = FIRST_RETRY_MS;
  /** A look for an update can fail although the network is back, as when it joins one that the browser began before. */
  private lookFailed = false;

  /** Whether a reload would open another build than this one. */
  readonly outdated = signal(false);
  readonly fetching = computed(() => !!this.report()?.fetching);
  readonly percent = computed(() => {
    const { stored = 0, total = 1 } = this.report() ?? {};
    return Math.floor((100 * stored) / total);
  });
  readonly readiness = computed((): Readiness => {
    const report = this.report();
    if (!report?.starts) return this.refused() ? 'impossible' : 'nothing';
    return report.stored < report.total ? 'writing' : 'everything';
  });

  constructor() {
    const { workers } = this;
    if (!workers) return;
    workers.onmessage = ({ data }: MessageEvent<Report | null>) => {
      if (data?.type !== 'twinleaf.offline') return;
      if (data.stored !== this.report()?.stored) this.retryMs = FIRST_RETRY_MS;
      this.report.set(data);
      this.outdated.set(data.build !== BUILD && !!workers.controller);
      this.retryLater();
    };
    workers.oncontrollerchange = () => workers.controller?.postMessage(BUILD);
    // An installed app may stay open for weeks.
    merge(
      interval(CHECK_EVERY_MS),
      fromEvent(window, 'online'),
      fromEvent(window, 'focus').pipe(throttleTime(CHECK_EVERY_MS)),
    ).subscribe(() => {
      this.retryMs = FIRST_RETRY_MS;
      void this.check(true);
    });
    // The browser has just looked for an update itself, as it does whenever the page loads.
    void this.check(false);
  }

  /** Has the worker report, and fetch what it lacks. */
  private async check(forUpdate: boolean): Promise<void> {
    this.lookFailed = false;
    this.retryLater();
    try {
      (await this.workers?.getRegistration(SITE))?.active?.postMessage(BUILD);
      const registration = await this.workers?.register(`${SITE}service-worker.js`);
      this.refused.set(!registration);
      if (forUpdate) await registration?.update();
    } catch (error) {
      // The next check tries again. A `TypeError` is the network's doing, and anything else the browser's.
      this.refused.set(!(error instanceof TypeError));
      this.lookFailed = forUpdate && error instanceof TypeError;
      this.retryLater();
    }
  }

  /** The network may fail, a browser may stop a worker that works for long, and the host may have a newer build by now. */
  private retryLater(): void {
    clearTimeout(this.retry);
    if (this.readiness() === 'everything' && !this.lookFailed) return;
    this.retry = setTimeout(() => {
      this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
      void this.check(true);
    }, this.retryMs);
  }
}
