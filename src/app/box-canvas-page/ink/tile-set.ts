import { grown, overlap, type Rect } from '../../core/canvas/geometry';
import type { Stroke } from '../../core/canvas/stroke';
import { element } from '../../widgets/dom';
import { paintInk } from './paint-ink';

/** In device pixels. */
export const TILE = 256;

export interface Tile {
  readonly column: number;
  readonly row: number;
  readonly rect: Rect;
  /** Null where there is no ink. */
  picture: CanvasRenderingContext2D | null;
  /** A `stale` tile is still shown until it has been painted again. */
  state: 'unpainted' | 'stale' | 'fresh';
}

/** The ink at one scale, as square pictures that are painted when they are first needed. */
export class TileSet {
  /** The least recently shown first. */
  private readonly tiles = new Map<string, Tile>();

  constructor(
    readonly scale: number,
    private readonly dark: boolean,
  ) {}

  /** Also forgets the tiles that have been out of view longest. */
  covering(view: Rect): Tile[] {
    const side = TILE / this.scale;
    const found: Tile[] = [];
    for (let row = Math.floor(view.minY / side); row * side < view.maxY; row++) {
      for (let column = Math.floor(view.minX / side); column * side < view.maxX; column++) {
        const key = `${column} ${row}`;
        const rect = {
          minX: column * side,
          minY: row * side,
          maxX: (column + 1) * side,
          maxY: (row + 1) * side,
        };
        const tile = this.tiles.get(key) ?? { column, row, rect, picture: null, state: 'unpainted' };
        this.tiles.delete(key);
        this.tiles.set(key, tile);
        found.push(tile);
      }
    }
    for (const key of this.tiles.keys()) {
      if (this.tiles.size <= 4 * found.length) break;
      this.tiles.delete(key);
    }
    return found;
  }

  painted(area: Rect): Tile[] {
    // A hairline is drawn wider than it is.
    const reach = grown(area, 1 / this.scale);
    return [...this.tiles.values()].filter(
      ({ state, rect }) => state !== 'unpainted' && overlap(rect, reach),
    );
  }

  repaint(tile: Tile, strokes: readonly Stroke[]): void {
    tile.picture?.reset();
    if (!strokes.length) tile.picture = null;
    tile.state = 'fresh';
    this.paintOver(tile, strokes);
  }

  paintOver(tile: Tile, strokes: readonly Stroke[]): void {
    if (!strokes.length) return;
    const context = (tile.picture ??= element('canvas', { width: TILE, height: TILE }).getContext(
      '2d',
    ) as CanvasRenderingContext2D);
    context.setTransform(this.scale, 0, 0, this.scale, -tile.column * TILE, -tile.row * TILE);
    for (const stroke of strokes) paintInk(context, stroke, this.scale, this.dark);
  }
}
