import { Injectable, signal } from '@angular/core';
import type { Shape } from '../../core/canvas/shapes';

export type ToolName = 'select' | 'lasso' | 'text' | 'pen' | 'highlighter' | 'eraser' | 'shape';

/** The tool in hand. It holds from one canvas to the next. */
@Injectable({ providedIn: 'root' })
export class DrawingChoices {
  readonly tool = signal<ToolName>('text');
  readonly shape = signal<Shape>('arrow');
  readonly pen = signal({ colour: '', width: 3 });
  readonly highlighter = signal({ colour: 'yellow', width: 18 });
  readonly partialEraser = signal(false);
  /** Once a pen has been seen, fingers only move the sheet. */
  readonly penSeen = signal(false);
}
