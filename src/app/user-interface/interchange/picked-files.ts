export interface Picked {
  readonly path: string;
  readonly blob: Blob;
}

export function pickedFrom(files: readonly File[]): Picked[] {
  return files.map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
}

/** Call it during the drop, after which the browser takes the entries back. */
export async function droppedIn({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.length ? (await Promise.all(entries.map(filesUnder))).flat() : pickedFrom([...files]);
}

async function filesUnder(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile)
    return [
      {
        path: entry.fullPath,
        blob: await new Promise<File>((resolve, reject) =>
          (entry as FileSystemFileEntry).file(resolve, reject),
        ),
      },
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Picked[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (!batch.length) return found;
    for (const child of batch) for (const file of await filesUnder(child)) found.push(file);
  }
}
