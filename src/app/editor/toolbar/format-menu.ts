import { keyLabel } from '../../widgets/keys';
import type { MenuItem } from '../../widgets/menu-item';
import { CELL_COLOURS, HIGHLIGHTS, TEXT_COLOURS } from '../input/colour-formats';
import type { Format } from '../input/format';
import { BLOCK_FORMATS, FORMATS, INSERTABLE } from '../input/formats';
import { TABLE_FORMATS } from '../input/table-formats';
import type { Editor } from '../view/editor';

/** Everything that can be done to the text at the caret. */
export function formatCommands(editor: Editor | null | undefined): MenuItem[] {
  if (!editor) return [];
  const formats = new Set<Format>([
    ...Object.values(FORMATS),
    ...INSERTABLE,
    ...BLOCK_FORMATS,
    ...TABLE_FORMATS.flat(),
    ...TEXT_COLOURS,
    ...HIGHLIGHTS,
    ...CELL_COLOURS,
  ]);
  return [
    { label: 'Undo', icon: 'undo', keys: keyLabel('Mod-z'), run: () => editor.undo() },
    { label: 'Redo', icon: 'redo', keys: keyLabel('Mod-Shift-z'), run: () => editor.redo() },
    ...[...formats]
      .filter(({ occasional, run }) => !occasional || run(editor.view.state))
      .map(({ label, icon, key, run }) => ({
        label,
        icon,
        keys: key && keyLabel(key),
        run: () => editor.run(run),
      })),
  ];
}
