import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { INK_COLOURS, paintOf } from '../core/canvas/palette';
import type { Shape } from '../core/canvas/shapes';
import type { IconName } from '../widgets/icons';
import { RovingFocus } from '../widgets/roving-focus';
import { Tool } from '../widgets/tool';
import { Viewport } from '../widgets/viewport';
import type { Board } from './board/board';
import { DrawingChoices, type ToolName } from './board/drawing-choices';
import type { BoardCommands } from './board-commands';
import { TOOL_KEYS } from './board-keys';

const WIDTHS = { pen: [1.5, 3, 6, 11], highlighter: [10, 18, 28, 44] };

/** What goes with the tool in hand, or with the selection. */
@Component({
  selector: 'tl-ink-toolbar',
  imports: [Tool],
  templateUrl: './ink-toolbar.html',
  styleUrl: './ink-toolbar.scss',
  hostDirectives: [RovingFocus],
  host: { role: 'toolbar', 'aria-label': 'Options', '(mousedown)': '$event.preventDefault()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class InkToolbar {
  readonly board = input.required<Board>();
  readonly commands = input.required<BoardCommands>();
  private readonly dark = inject(Viewport).dark;
  protected readonly choices = inject(DrawingChoices);
  protected readonly sizes = ['Fine', 'Medium', 'Thick', 'Broad'];
  protected readonly shapes: readonly { shape: Shape; label: string }[] = [
    { shape: 'line', label: 'Line' },
    { shape: 'arrow', label: 'Arrow' },
    { shape: 'rectangle', label: 'Rectangle' },
    { shape: 'ellipse', label: 'Ellipse' },
  ];
  protected readonly colours = computed(() =>
    Object.keys(INK_COLOURS).map((name) => ({
      name,
      label: name ? name.charAt(0).toUpperCase() + name.slice(1) : 'Default colour',
      paint: paintOf(name, this.dark()),
    })),
  );
  protected readonly selected = computed(() => !!this.board().selectionRect());
  protected readonly nib = computed(() => {
    const tool = this.choices.tool();
    return this.selected()
      ? null
      : tool === 'highlighter'
        ? tool
        : tool === 'pen' || tool === 'shape'
          ? 'pen'
          : null;
  });
  protected readonly widths = computed(() => WIDTHS[this.nib() ?? 'pen']);

  protected restyle(change: { colour: string } | { width: number }): void {
    const nib = this.nib();
    if (nib) this.choices[nib].update((style) => ({ ...style, ...change }));
    else if ('colour' in change) this.commands().recolour(change.colour);
  }
}

export const TOOLS: readonly { name: ToolName; label: string; icon: IconName; key: string }[] = (
  [
    ['select', 'Select'],
    ['lasso', 'Lasso'],
    ['text', 'Text'],
    ['pen', 'Pen'],
    ['highlighter', 'Highlighter'],
    ['eraser', 'Eraser'],
    ['shape', 'Shapes'],
  ] as const
).map(([name, label]) => ({
  name,
  label,
  icon: name === 'highlighter' ? 'highlight' : name,
  key: TOOL_KEYS[name].toUpperCase(),
}));
