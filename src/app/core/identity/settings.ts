import { map, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { ALPHABET } from '../bytes/ids';
import type { Records, Table } from '../storage/records';
import type { PeerId } from './peer-id';
import { COLOURS, MAX_NAME_LENGTH, type SettingValues } from './settings-schema';

const KEY = 'user';
const TREES = [
  'Alder',
  'Aspen',
  'Birch',
  'Cedar',
  'Elm',
  'Fir',
  'Ginkgo',
  'Hazel',
  'Juniper',
  'Larch',
  'Linden',
  'Maple',
  'Oak',
  'Pine',
  'Rowan',
  'Willow',
];

/** The user's choices, over defaults that make two new devices look different from each other. */
export class Settings {
  readonly values$: Observable<SettingValues>;
  private readonly table: Table<Partial<SettingValues>>;
  private readonly defaults: SettingValues;

  constructor(bus: Bus, records: Records, self: PeerId) {
    const pick = <T>(options: readonly T[], at: number): T =>
      options[ALPHABET.indexOf(self.charAt(at)) % options.length] as T;
    const [shade, colour] = pick(Object.entries(COLOURS), 0);
    const name = `${shade} ${pick(TREES, 1)}`;
    this.defaults = {
      name,
      colour,
      theme: 'system',
      tab: 'focus',
      remoteImages: false,
      offline: false,
      relayOnly: false,
      signalling: null,
      iceServers: null,
    };
    this.table = records.table('settings');
    this.values$ = this.table.rows$.pipe(map(() => this.values));
    bus.handle('settings.change', ({ values }) => this.table.update(KEY, values));
  }

  get values(): SettingValues {
    const values = { ...this.defaults, ...this.table.get(KEY) };
    return { ...values, name: values.name.trim().slice(0, MAX_NAME_LENGTH) || this.defaults.name };
  }
}
