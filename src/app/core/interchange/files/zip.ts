import {
  BlobReader,
  BlobWriter,
  configure,
  ZipReader,
  ZipWriter,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { messageOf } from '../../bus/bus';
import { mediaTypeOf } from '../../text/model/attachment-url';
import type { InputFile, OutputFile } from '../bundle/bundle';

// This runs in a worker already.
configure({ useWebWorkers: false });

/** Reads the list alone. An entry is expanded when it is opened, and never past the size that the list gave it. */
export async function* zipEntries(archive: Blob): AsyncGenerator<InputFile> {
  const decodeText = (bytes: Uint8Array, encoding: string): string | undefined => {
    // macOS writes UTF-8 names without saying so.
    const text = encoding === 'cp437' ? new TextDecoder().decode(bytes) : '\ufffd';
    return text.includes('\ufffd') ? undefined : text;
  };
  try {
    for await (const entry of new ZipReader(new BlobReader(archive), {
      decodeText,
      filenameValidation: 'tolerant',
    }).getEntriesGenerator()) {
      if (entry.directory) continue;
      const open = async (): Promise<Blob> => {
        if (entry.encrypted)
          throw new Error('It is in a zip that has a password. Unpack the zip, and import the folder.');
        return entry.getData(new BlobWriter(), { checkSignature: true }).catch((error: unknown) => {
          throw new Error(`It is damaged in its zip (${messageOf(error)}).`);
        });
      };
      yield { path: entry.filename, size: entry.uncompressedSize, open };
    }
  } catch (error) {
    throw new Error(`It is cut short, or is not a zip (${messageOf(error)}).`, { cause: error });
  }
}

export async function zipOf(files: AsyncIterable<OutputFile> | Iterable<OutputFile>): Promise<Blob> {
  const writer = new ZipWriter(new BlobWriter('application/zip'));
  for await (const { path, content } of files) {
    const packed = typeof content !== 'string' && mediaTypeOf(path) !== 'application/octet-stream';
    await writer.add(path, new BlobReader(new Blob([content])), packed ? { level: 0 } : {});
  }
  return writer.close();
}
