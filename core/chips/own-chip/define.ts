import { InputError } from '../../base/input-error';
import type { DrivenChip } from '../../linux/driver';
import { definePmbusChip } from '../pmbus/define';
import { PmbusLayout } from '../pmbus/layout';
import { ownDriver } from './driver';
import { ownPart } from './part';
import type { OwnChip } from './schema';

const USUAL_ADDRESS = 0x40;

export function defineOwnChip(name: string, chip: OwnChip, notModelled: readonly string[] = []): DrivenChip {
  const part = ownPart(chip, (_path, reason) => {
    throw new InputError(name, reason);
  });
  const defined = definePmbusChip({
    name,
    title: chip.title ?? 'PMBus chip described by the board',
    compatibles: [chip.compatible ?? []].flat(),
    addresses: [chip.address ?? USUAL_ADDRESS],
    notModelled,
    unknownToLinux: true,
    part: () => part,
    driver: ownDriver(name, new PmbusLayout(part, { place: name })),
  });
  return Object.assign(defined, { writtenAs: chip });
}
