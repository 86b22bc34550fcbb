import { hasMod } from '../widgets/keys';
import type { Board } from './board/board';
import type { ToolName } from './board/drawing-choices';
import type { BoardCommands } from './board-commands';

export const ZOOM_STEP = 1.25;
export const TOOL_KEYS: Readonly<Record<ToolName, string>> = {
  select: 'v',
  lasso: 'l',
  text: 't',
  pen: 'p',
  highlighter: 'h',
  eraser: 'e',
  shape: 's',
};

/** What a key does while the canvas itself has the focus. */
export function actionFor(
  event: KeyboardEvent,
  board: Board,
  commands: BoardCommands,
): (() => void) | undefined {
  const { camera, choices } = board;
  const { shiftKey, repeat } = event;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const zooming: Record<string, () => void> = {
    '+': () => camera.zoomTo(camera.zoom * ZOOM_STEP),
    '=': () => camera.zoomTo(camera.zoom * ZOOM_STEP),
    '-': () => camera.zoomTo(camera.zoom / ZOOM_STEP),
    '0': () => camera.zoomTo(1),
  };
  if (hasMod(event)) {
    return {
      ...zooming,
      a: () => commands.selectAll(),
      d: () => commands.duplicate(),
      z: () => commands.history(shiftKey ? 'page.redo' : 'page.undo'),
      y: () => commands.history('page.redo'),
    }[key];
  }
  if (event.altKey) return undefined;
  const tool = (Object.keys(TOOL_KEYS) as ToolName[]).find((name) => TOOL_KEYS[name] === key);
  if (tool) return () => choices.tool.set(tool);
  return {
    ...zooming,
    ArrowLeft: () => commands.nudge(-1, 0, shiftKey, repeat),
    ArrowRight: () => commands.nudge(1, 0, shiftKey, repeat),
    ArrowUp: () => commands.nudge(0, -1, shiftKey, repeat),
    ArrowDown: () => commands.nudge(0, 1, shiftKey, repeat),
    PageUp: () => camera.pan(0, camera.size().height * 0.9),
    PageDown: () => camera.pan(0, camera.size().height * -0.9),
    Delete: () => commands.remove(),
    Backspace: () => commands.remove(),
    Enter: () => commands.write(),
    f: () => commands.zoomToFit(),
    ']': () => commands.stack(true),
    '[': () => commands.stack(false),
    '>': () => commands.grow(1.1),
    '<': () => commands.grow(1 / 1.1),
  }[key];
}
