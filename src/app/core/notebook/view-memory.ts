import type { Bus } from '../bus/bus';
import { NO_SHIFT } from '../canvas/geometry';
import { MAIN_BRANCH, type DocumentKey } from '../storage/document-key';
import type { Anchor } from '../text/flat/anchor';
import type { CanvasView, NotebookView } from './actions';

const NEW_VIEW: NotebookView = { page: null, branch: MAIN_BRANCH, collapsed: [] };
const RECENT_PAGES = 12;

const foldsKey = ({ notebook, document }: DocumentKey, text: string): string =>
  `folds.${notebook}.${document}.${text}`;

/**
 * Where the user was: the last address, and each notebook's last page and folded branches, each canvas's view and
 * each text's folds. It lives in localStorage, which is written at once, and holds nothing that the user wrote but the
 * title of the last page.
 */
export class ViewMemory {
  constructor(
    bus: Bus,
    private readonly prefix: string,
  ) {
    bus.on('erased').subscribe(({ notebook }) => this.write(notebook, null));
    bus.handle('view.visit', ({ url }) => this.write('url', url));
    bus.handle('view.canvas', ({ document, values }) =>
      this.write(document.document, { ...this.ofCanvas(document), ...values }),
    );
    bus.handle('view.folds', ({ document, text, heads }) =>
      this.write(foldsKey(document, text), heads.length ? heads : null),
    );
    bus.handle('view.change', ({ notebook, values }) => {
      this.write(notebook, { ...this.of(notebook), ...values });
      if (values.page)
        this.write(
          'recent',
          [...new Set([`${notebook}/${values.page}`, ...this.recent])].slice(0, RECENT_PAGES),
        );
    });
  }

  /** The large page that was being drawn when the app last ran, if that never came to an end. */
  get opening(): string | null {
    return this.read<string>('opening');
  }

  set opening(page: string | null) {
    this.write('opening', page);
  }

  get lastUrl(): string | null {
    return this.read<string>('url');
  }

  /** As `notebook/page`, the latest first. */
  get recent(): string[] {
    return this.read<string[]>('recent') ?? [];
  }

  of(notebook: string): NotebookView {
    return { ...NEW_VIEW, ...this.read<NotebookView>(notebook) };
  }

  ofCanvas({ document }: DocumentKey): CanvasView {
    return { camera: NO_SHIFT, layouts: {}, ...this.read<CanvasView>(document) };
  }

  /** Where the lines of a text begin that are folded. */
  foldsOf(document: DocumentKey, text: string): Anchor[] {
    return this.read<Anchor[]>(foldsKey(document, text)) ?? [];
  }

  private read<T>(key: string): T | null {
    try {
      return JSON.parse(localStorage.getItem(`${this.prefix}.view.1.${key}`) ?? 'null') as T | null;
    } catch {
      // Without it the app merely opens on the welcome screen.
      return null;
    }
  }

  private write(key: string, value: unknown): void {
    try {
      localStorage.setItem(`${this.prefix}.view.1.${key}`, JSON.stringify(value));
    } catch {
      // As above: not worth a warning.
    }
  }
}
