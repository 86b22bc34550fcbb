export type Theme = 'system' | 'light' | 'dark';

export interface IceServer {
  readonly urls: string | string[];
  readonly username?: string;
  readonly credential?: string;
}

/** The servers through which a device is found. */
export interface Route {
  readonly signalling: string;
  readonly iceServers: IceServer[];
}

/** How someone appears to the people they share with. */
export interface Profile {
  readonly name: string;
  readonly colour: string;
}

export interface SettingValues extends Profile {
  readonly theme: Theme;
  /** What Tab does outside lists, tables and code: moves the focus, or types a tab or four spaces. */
  readonly tab: 'focus' | 'tab' | 'spaces';
  readonly remoteImages: boolean;
  readonly offline: boolean;
  /** Connect only through TURN, which hides this device's address from peers. */
  readonly relayOnly: boolean;
  /** Null means the site's own, from its `config.json`. */
  readonly signalling: string | null;
  readonly iceServers: IceServer[] | null;
}

export interface SettingsAction {
  readonly type: 'settings.change';
  readonly values: Partial<SettingValues>;
}

declare module '../bus/events' {
  interface Actions {
    settings: SettingsAction;
  }
}

export const MAX_NAME_LENGTH = 100;

/** White text on each of these has a contrast of at least 4.5 to 1. */
export const COLOURS = {
  Teal: '#0f7f6b',
  Blue: '#2b6cd4',
  Violet: '#7d52c9',
  Pink: '#c0397f',
  Red: '#c8402f',
  Amber: '#a3620a',
  Olive: '#5d7a14',
  Slate: '#566b7c',
} as const;
