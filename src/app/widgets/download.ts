/** The browser reads the blob after the click has returned, and gives no sign when it is done. */
const KEEP_URL_MS = 60_000;

export function download(content: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}
