import type { Source } from './media-link';

/** Call it on a click. Rejects with a message for the user. Null if they closed the browser's choice of screen. */
export async function capture(source: Source, deviceId?: string): Promise<MediaStreamTrack | null> {
  const device = deviceId ? { deviceId: { exact: deviceId } } : {};
  try {
    const stream = await (source === 'screen'
      ? navigator.mediaDevices.getDisplayMedia({ video: true })
      : navigator.mediaDevices.getUserMedia(
          source === 'camera'
            ? { video: { width: 640, frameRate: 24, ...device } }
            : { audio: { echoCancellation: true, ...device } },
        ));
    return stream.getTracks()[0] ?? null;
  } catch (error) {
    const { name } = error as Error;
    if (name === 'NotAllowedError' && source === 'screen') return null;
    const causes: Partial<Record<string, string>> = {
      NotAllowedError: `The browser does not let Twinleaf use the ${source}. Allow it in this site’s settings.`,
      NotFoundError: `No ${source} was found.`,
      NotReadableError: `The ${source} is in use by another program, or does not answer.`,
    };
    throw new Error(causes[name] ?? `The ${source} cannot be used in this browser (${name}).`, {
      cause: error,
    });
  }
}
