import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { angularManifest } from '../../scripts/steps/offline.mjs';
import { DIST } from './servers';

const built = (name) => readFileSync(join(DIST, 'browser', name), 'utf8');
const sha1 = (text) => createHash('sha1').update(text).digest('hex');

/** The name of the built script that holds some text. */
export const scriptWith = (text) =>
  readdirSync(join(DIST, 'browser')).find((name) => name.endsWith('.js') && built(name).includes(text));

/** Puts another build on a static host. It marks the body with `data-next`, and has a new `katex.css`. */
export function publishNextBuild(host) {
  const id = /"twinleaf-build" content="(\w+)/.exec(built('index.html'))[1];
  const styles = `${built('katex.css')}/* next */`;
  const renamed = (name) => built(name).replace(id, sha1(id));
  host.replaced
    .set('index.html', renamed('index.html').replace('<body', '<body data-next'))
    .set('katex.css', styles)
    .set('service-worker.js', renamed('service-worker.js').replace(sha1(built('katex.css')), sha1(styles)));
}

/** The files of a site with Angular's worker, as Twinleaf 0.1 had it. Its page shows what that worker last said. */
export function angularSite() {
  const index = `<!doctype html><body><script>
    navigator.serviceWorker.onmessage = ({ data }) => document.body.append(data.type + ' ');
    navigator.serviceWorker.register('ngsw-worker.js');
  </script>`;
  return new Map([
    ['index.html', index],
    ['ngsw.json', JSON.stringify(angularManifest({ 'index.html': sha1(index) }))],
    [
      'ngsw-worker.js',
      readFileSync(createRequire(import.meta.url).resolve('@angular/service-worker/ngsw-worker.js')),
    ],
  ]);
}
