import { around, grown, shiftedRect, type Rect } from '../../core/canvas/geometry';
import type { InkChange, Sheet } from '../../core/canvas/sheet';
import type { Stroke } from '../../core/canvas/stroke';
import type { Camera } from '../board/camera';
import { laidOver } from './paint-ink';
import { TILE, TileSet, type Tile } from './tile-set';

/** How long a frame may spend on painting tiles. It always paints one. */
const BUDGET_MS = 8;
/** While a zoom is under way the old tiles are stretched, up to this much. */
const MOST_STRETCH = 2;
const ZOOM_PAUSE_MS = 120;

/**
 * All finished ink, on a canvas that pans with the sheet and is a tile larger than the screen. Cached tiles are copied
 * to it when a pan reaches its edge, so the cost does not depend on how much ink the page has.
 */
export class InkLayer {
  private tiles: TileSet | null = null;
  /** From the zoom before, to fill in until `tiles` is complete. */
  private former: TileSet | null = null;
  private lifted = new Set<string>();
  private dark = false;
  private zoomed = { scale: 0, at: 0 };
  private shown = '';

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly sheet: Sheet,
    private readonly camera: Camera,
  ) {}

  changed({ added, removed }: InkChange): void {
    const [stroke] = added;
    const onTop =
      stroke && added.length === 1 && !removed.length && this.sheet.strokesIn(stroke).at(-1) === stroke;
    if (onTop) for (const tile of this.tiles?.painted(stroke) ?? []) this.tiles?.paintOver(tile, added);
    this.spoil(onTop ? [] : [...added, ...removed]);
  }

  /** Leaves out the strokes that are being dragged. */
  lift(strokes: readonly Stroke[]): void {
    if (!strokes.length && !this.lifted.size) return;
    this.spoil([...strokes, ...[...this.lifted].flatMap((id) => this.sheet.strokes.get(id) ?? [])]);
    this.lifted = new Set(strokes.map(({ id }) => id));
  }

  /** True if it needs another frame. */
  draw(dark: boolean): boolean {
    const area = this.area();
    const scale = this.camera.zoom * devicePixelRatio;
    const view = JSON.stringify([area, scale, dark, devicePixelRatio]);
    if (view === this.shown) return false;
    const set = this.tilesFor(scale, dark);
    const covered = shiftedRect(grown(area, -0.5), { x: 0, y: 0, scale: 1 / scale });
    const tiles = set.covering(covered);
    const deadline = performance.now() + BUDGET_MS;
    for (const tile of tiles.filter(({ state }) => state !== 'fresh')) {
      set.repaint(
        tile,
        this.sheet.strokesIn(grown(tile.rect, 1 / set.scale)).filter(({ id }) => !this.lifted.has(id)),
      );
      if (performance.now() > deadline) break;
    }

    const context = laidOver(this.canvas, area);
    const onScreen = ({ minX, minY, maxX, maxY }: Rect): [number, number, number, number] => {
      const [x, y] = [Math.round(minX * scale), Math.round(minY * scale)];
      return [x, y, Math.round(maxX * scale) - x, Math.round(maxY * scale) - y];
    };
    const copy = ({ picture, rect }: Tile): void =>
      void (picture && context.drawImage(picture.canvas, 0, 0, TILE, TILE, ...onScreen(rect)));
    const unpainted = tiles.some(({ state }) => state === 'unpainted');
    if (unpainted) this.former?.painted(covered).forEach(copy);
    for (const tile of tiles) {
      if (unpainted && this.former && tile.state !== 'unpainted') context.clearRect(...onScreen(tile.rect));
      copy(tile);
    }
    if (!unpainted) this.former = null;
    const settled = set.scale === scale && tiles.every(({ state }) => state === 'fresh');
    this.shown = settled ? view : '';
    return !settled;
  }

  /** In device pixels from the sheet's origin. */
  private area(): Rect {
    const [{ x, y }, { width, height }] = [this.camera.shift(), this.camera.size()];
    const start = (shift: number): number => Math.floor(-Math.round(shift * devicePixelRatio) / TILE) * TILE;
    const length = (side: number): number => Math.ceil((side * devicePixelRatio) / TILE + 1) * TILE;
    return {
      minX: start(x),
      minY: start(y),
      maxX: start(x) + length(width),
      maxY: start(y) + length(height),
    };
  }

  private tilesFor(scale: number, dark: boolean): TileSet {
    const now = performance.now();
    if (scale !== this.zoomed.scale) this.zoomed = { scale, at: now };
    const stretch = scale / (this.tiles?.scale ?? scale);
    const serves =
      stretch === 1 ||
      (now - this.zoomed.at < ZOOM_PAUSE_MS && stretch < MOST_STRETCH && stretch > 1 / MOST_STRETCH);
    if (this.tiles && serves && dark === this.dark) return this.tiles;
    [this.former, this.dark] = [this.tiles, dark];
    return (this.tiles = new TileSet(scale, dark));
  }

  private spoil(strokes: readonly Stroke[]): void {
    const all = around(strokes);
    for (const area of strokes.length > 50 && all ? [all] : strokes) {
      for (const tile of this.tiles?.painted(area) ?? []) tile.state = 'stale';
    }
    this.shown = '';
  }
}
