import type { Command, EditorState } from 'prosemirror-state';
import type { IconName } from '../../widgets/icons';

/** One thing that can be done to text. The toolbar, the menus and the keys are all made from these. */
export interface Format {
  readonly label: string;
  readonly icon: IconName;
  /** A colour that a menu shows in place of the icon. */
  readonly swatch?: string;
  readonly key?: string;
  /** Other words that find it in the `/` menu. */
  readonly also?: string;
  /** Left out of menus where it would do nothing. */
  readonly occasional?: true;
  readonly run: Command;
  readonly isOn?: (state: EditorState) => boolean;
}

export function occasional(label: string, icon: IconName, run: Command, isOn?: Format['isOn']): Format {
  return { label, icon, run, isOn, occasional: true };
}
