import { withoutVendor } from '../chips/catalogue';
import { InputError } from '../sim/input-error';
import { hexDigits } from '../sim/numbers';
import type { BoardDescription } from './description';
import { placedDevices } from './walk';

/** What a reader calls a device until `nameDevices` has run. */
export const UNNAMED = '';

/** Needs no quotes in the console, and has no dot to confuse `DEVICE.INPUT`. */
export function consoleWord(text: string): string {
  return text.replace(/[^\w-]+/g, '_').slice(0, 40);
}

/** Gives each unnamed device a name such as `tmp75-3-48`: its part, bus and address. */
export function nameDevices(board: BoardDescription): void {
  const devices = placedDevices(board);
  const places = new Map<string, string>();
  for (const { name, place } of devices.map(({ device }) => device)) {
    if (name === UNNAMED) continue;
    const twin = places.get(name);
    if (twin) throw new InputError(place, `the name "${name}" is already used at ${twin}; rename one of them`);
    places.set(name, place);
  }
  for (const { device, on } of devices) {
    if (device.name !== UNNAMED) continue;
    const part = consoleWord(withoutVendor(device.compatible?.[0] ?? device.chip ?? 'device'));
    const stem = `${part}-${on?.number ?? 'isa'}-${hexDigits(device.address)}`;
    device.name = stem;
    for (let copy = 2; places.has(device.name); copy++) device.name = `${stem}-${copy}`;
    places.set(device.name, device.place);
  }
}
