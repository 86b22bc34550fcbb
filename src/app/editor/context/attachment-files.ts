import { Observable, of, switchMap } from 'rxjs';
import { toBase64 } from '../../core/bytes/base64';
import { mediaTypeOf, type AttachmentRef } from '../../core/text/model/attachment-url';
import { download } from '../../widgets/download';
import type { EditorContext } from './context';

/** What to say after the name of a file that cannot be shown. */
export const ABSENCES = {
  here: 'is arriving',
  missing: 'has not reached this device yet',
  deleted: 'has been deleted',
};

/** An address for an `<img>` or a player, valid while subscribed. Null while the file is not on this device. */
export function displayUrl(
  { workspace, key }: Pick<EditorContext, 'workspace' | 'key'>,
  { hash, name }: AttachmentRef,
): Observable<string | null> {
  const type = mediaTypeOf(name);
  return workspace.attachments.watch(key.notebook, hash).pipe(
    switchMap((blob) => {
      if (!blob) return of(null);
      // Opened in a tab of its own, an SVG at a `blob:` address would run its scripts as this site.
      if (type === 'image/svg+xml')
        return blob.arrayBuffer().then((bytes) => `data:${type};base64,${toBase64(new Uint8Array(bytes))}`);
      return new Observable<string>((subscriber) => {
        const url = URL.createObjectURL(new Blob([blob], { type }));
        subscriber.next(url);
        return () => URL.revokeObjectURL(url);
      });
    }),
  );
}

export async function saveAttachment(
  { workspace, key, notices }: EditorContext,
  { hash, name }: AttachmentRef,
): Promise<void> {
  const blob = await workspace.attachments.get(key.notebook, hash);
  if (blob) download(new Blob([blob], { type: 'application/octet-stream' }), name);
  else notices.say(`“${name}” ${ABSENCES[await workspace.attachments.whereabouts(key.notebook, hash)]}.`);
}
