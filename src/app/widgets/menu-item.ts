import type { IconName } from './icons';

export interface MenuItem {
  readonly label: string;
  readonly icon?: IconName;
  /** A colour, shown in place of the icon. */
  readonly swatch?: string;
  readonly keys?: string;
  readonly disabled?: boolean;
  readonly checked?: boolean;
  readonly run: () => void;
}

/** Groups are drawn with a line between them. `false` leaves an item out. */
export type MenuGroups = readonly (readonly (MenuItem | false)[])[];
