import {
  BehaviorSubject,
  combineLatest,
  distinctUntilChanged,
  map,
  of,
  switchMap,
  type Observable,
} from 'rxjs';
import type { Whereabouts } from '../../core/notebook/attachments';
import { mediaTypeOf, parseAttachmentUrl, type AttachmentRef } from '../../core/text/model/attachment-url';
import { element } from '../../widgets/dom';
import { iconElement } from '../../widgets/icons';
import { ABSENCES, displayUrl } from '../context/attachment-files';
import type { EditorContext } from '../context/context';

/** The hosts whose images the user has asked for since the app was opened. */
const allowedHosts = new BehaviorSubject<readonly string[]>([]);

function placeholder(text: string, ...more: HTMLElement[]): HTMLElement {
  return element(
    'span',
    { className: 'placeholder' },
    iconElement('image'),
    element('span', { className: 'clip', textContent: text }),
    ...more,
  );
}

function shown(src: string, alt: string, type = 'image/'): HTMLElement {
  if (!type.startsWith('image/')) {
    const player = element(type.startsWith('audio/') ? 'audio' : 'video', {
      src,
      controls: true,
      ariaLabel: alt,
    });
    // A browser's own recording does not say how long it is, until it has been wound to its end.
    player.onloadedmetadata = () => {
      if (player.duration !== Infinity) return;
      player.addEventListener('seeked', () => (player.currentTime = 0), { once: true });
      player.currentTime = Number.MAX_SAFE_INTEGER;
    };
    return player;
  }
  const image = element('img', { alt, referrerPolicy: 'no-referrer', draggable: false, src });
  image.onerror = () => image.replaceWith(placeholder(`${alt || 'This image'} could not be shown`));
  return image;
}

function awaited(
  { workspace }: EditorContext,
  { hash, name }: AttachmentRef,
  state: Whereabouts,
): HTMLElement {
  const download = workspace.network.state$.value.downloads.find((each) => each.hash === hash);
  return download
    ? placeholder(
        name,
        element('progress', { ariaLabel: name, max: download.size, value: download.received }),
      )
    : placeholder(`${name} ${ABSENCES[state]}`);
}

/** The image or the player for an address. Fetching a remote one tells its host who is reading, so it waits for a yes. */
export function mediaFor(context: EditorContext, src: string, alt: string): Observable<HTMLElement> {
  const file = parseAttachmentUrl(src);
  if (file) {
    const type = mediaTypeOf(file.name).replace(/^application.*/, 'image/');
    return displayUrl(context, file).pipe(
      switchMap((url) =>
        url
          ? of(shown(url, alt, type))
          : combineLatest([
              context.workspace.attachments.watchWhereabouts(context.key.notebook, file.hash),
              context.workspace.network.state$,
            ]).pipe(map(([state]) => awaited(context, file, state))),
      ),
    );
  }
  if (src.startsWith('data:image/')) return of(shown(src, alt));
  if (!/^https?:/i.test(src) || !URL.canParse(src))
    return of(placeholder(`${alt || src.slice(0, 200)} is not in this notebook`));
  const { host } = new URL(src);
  const onclick = (): void => allowedHosts.next([...allowedHosts.value, host]);
  const ask = (): HTMLElement =>
    element('button', { type: 'button', className: 'button', textContent: `Load from ${host}`, onclick });
  return combineLatest([context.workspace.settings.values$, allowedHosts]).pipe(
    map(([{ remoteImages }, hosts]) => remoteImages || hosts.includes(host)),
    distinctUntilChanged(),
    map((allowed) => (allowed ? shown(src, alt) : placeholder(alt || 'Remote image', ask()))),
  );
}
