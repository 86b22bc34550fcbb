import type { Node } from 'prosemirror-model';
import { messageOf } from '../core/bus/bus';
import { PLAIN_BOX, type BoxFields } from '../core/canvas/box';
import type { Point } from '../core/canvas/geometry';
import { newItemId, type SheetEdit } from '../core/canvas/sheet-edits';
import { mediaTypeOf } from '../core/text/model/attachment-url';
import { nodes } from '../core/text/model/schema';
import { flatten } from '../core/text/projection/flatten';
import type { Pasted } from '../editor/clipboard/paste';
import { pasting } from '../editor/clipboard/pasting';
import type { Board } from './board/board';

const GAP = 24;
const WIDEST_PICTURE = 520;

interface Piece {
  readonly box: Partial<BoxFields> & { width: number; height: number };
  readonly blocks: readonly Node[];
}

/** Puts what was pasted, dropped or picked on the sheet, downwards from a point. A PDF gives all its pages. */
export function addContent(board: Board, pasted: Pasted, at: Point): void {
  const { workspace, notices } = board.context;
  /** The other files are still added. */
  const refused = (error: unknown): Piece[] => (notices.warn(`That was not added. ${messageOf(error)}`), []);
  const work = async (): Promise<void> => {
    const parts =
      pasted.files.length > 1 || !pasted.text ? pasted.files.map((file) => ({ files: [file] })) : [];
    let [y, begun] = [at.y, false];
    for (const part of parts.length ? parts : [pasted]) {
      const edits: SheetEdit[] = [];
      for (const { box, blocks } of await piecesOf(board, part).catch(refused)) {
        const tokens = blocks.length ? flatten(nodes.doc.create(null, blocks)) : [];
        edits.push({
          do: 'add box',
          id: newItemId(),
          box: { ...PLAIN_BOX, ...box, x: at.x, y, height: box.pdf ? box.height : 0 },
          tokens,
        });
        y += box.height + GAP;
      }
      board.edit(edits, begun ? 'with the last' : 'step');
      begun ||= edits.length > 0;
    }
  };
  workspace.bus.track(work().catch(refused));
}

async function piecesOf({ context }: Board, pasted: Pasted): Promise<Piece[]> {
  const [file] = pasted.files;
  if (file && (file.type === 'application/pdf' || mediaTypeOf(file.name) === 'application/pdf')) {
    const sizes = await (await import('./pdf/pdf-files')).pageSizesOf(file);
    const src = await context.workspace.attachments.add(context.key.notebook, file, file.name);
    return sizes.map((size, index) => ({ box: { ...size, pdf: { src, page: index + 1 } }, blocks: [] }));
  }
  const blocks = await (await pasting()).blocksOf(pasted, context);
  // Anything that is not a picture, or cannot be read as one, gets a box of the usual width.
  const picture = file && !pasted.text ? await createImageBitmap(file).catch(() => null) : null;
  const width = picture ? Math.min(WIDEST_PICTURE, picture.width) : 440;
  return blocks.length
    ? [{ box: { width, height: picture ? (width * picture.height) / picture.width : 40 }, blocks }]
    : [];
}
