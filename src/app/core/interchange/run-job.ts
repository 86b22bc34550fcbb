import { wrap, type Remote } from 'comlink';
import type { JOBS } from './jobs';

/** Runs work in a worker of its own. Null if it was cancelled, which simply ends the worker. */
export async function runJob<T>(
  work: (jobs: Remote<typeof JOBS>) => Promise<T>,
  cancelled?: Promise<unknown>,
): Promise<T | null> {
  const worker = new Worker(new URL('./jobs.worker', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>(
    (_, reject) =>
      (worker.onerror = ({ message }) =>
        reject(new Error(`The work stopped: ${message || 'its code could not be loaded'}.`))),
  );
  try {
    return await Promise.race([
      work(wrap<typeof JOBS>(worker)),
      crashed,
      ...(cancelled ? [cancelled.then(() => null)] : []),
    ]);
  } finally {
    worker.terminate();
  }
}
