import { openPdf } from '../canvas/open-pdf';

const MOST_PAGES = 2000;

/** By page. A PDF that cannot be opened has no text to find, and its own page says what is wrong with it. */
export async function pdfTextOf(file: Blob, name: string): Promise<string[]> {
  const pdf = await openPdf(file, name).catch(() => null);
  const pages: string[] = [];
  for (let number = 1; pdf && number <= Math.min(pdf.numPages, MOST_PAGES); number++) {
    const content = await pdf
      .getPage(number)
      .then((page) => page.getTextContent())
      .catch(() => null);
    pages.push(
      (content?.items ?? [])
        .map((item) => ('str' in item ? item.str + (item.hasEOL ? ' ' : '') : ''))
        .join(''),
    );
  }
  await pdf?.destroy();
  return pages;
}
