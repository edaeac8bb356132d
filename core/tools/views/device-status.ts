import type { OffCause } from '../../chips/pmbus/model/off-cause';
import { offPagesOf } from '../../chips/pmbus/view';
import { modulesFeature } from '../../features/modules/feature';
import type { Device } from '../../hardware/device';
import type { Quantity, Register } from '../../hardware/registers';
import type { Session } from '../../session/session';
import { range } from '../../base/numbers';
import { SECOND_NS } from '../../base/time';
import { ageOf, peekQuantity } from './registers';

export type DeviceCondition = 'not-modelled' | 'unplugged' | 'unpowered' | 'alarm' | 'bound' | 'unbound';

/** What a search can find of how a device is. */
export interface DeviceMarks {
  condition: DeviceCondition;
  /** The kinds of fault injected into it. */
  faults: string[];
  /** Why an output is off. */
  off?: { page: number; cause: OffCause };
}

export interface DeviceStatus extends DeviceMarks {
  /** The one value that says most about it, or nothing. */
  headline: string;
}

/** A BMC's polling keeps a reading younger than this. */
const FRESH_NS = 2 * SECOND_NS;
const HEADLINE_DECIMALS: Record<string, number> = { '°C': 1, RPM: 0 };

function formatHeadline({ value, unit }: Quantity): string {
  return `${value.toFixed(HEADLINE_DECIMALS[unit] ?? 2)} ${unit}`;
}

/** A real chip's reading is only as new as the last time that it was read. */
function readingOf(device: Device, register: Register): string | undefined {
  const quantity = peekQuantity(device, register, 0);
  const ageNs = device.real?.lastSeen(register.address, 0)?.ageNs ?? 0;
  const isOld = ageNs >= FRESH_NS || device.real?.connected === false;
  return quantity && formatHeadline(quantity) + (isOld ? `, ${ageOf(device, register.address, 0)}` : '');
}

function headlineOf(device: Device): string {
  const { definition, description } = device;
  const chip = device.current();
  if (!chip || !definition || !device.powered) return '';
  if (chip.connectedChannels && !device.real) {
    const mask = chip.connectedChannels();
    const channels = range(device.channels.length).filter((channel) => (mask >>> channel) & 1);
    return channels.length > 0 ? `ch ${channels.join(',')}` : 'idle';
  }
  const output = definition.registers.find(({ name }) => name === 'READ_VOUT');
  const reading = output && readingOf(device, output);
  if (reading) return reading;
  const input = description.image || device.real ? undefined : definition.inputs.find(({ unit }) => unit !== '');
  if (input) return formatHeadline({ value: device.input(input.name) ?? 0, unit: input.unit });
  for (const register of definition.registers) {
    const other = register.live && readingOf(device, register);
    if (other) return other;
  }
  return '';
}

export function conditionOf(session: Session, device: Device): DeviceCondition {
  if (!device.powered && session.use(modulesFeature).isOut(device)) return 'unplugged';
  if (!device.chip) return 'not-modelled';
  if (!device.powered) return 'unpowered';
  if (!device.real && device.current()?.inAlarm?.()) return 'alarm';
  return session.kernel.clientOf(device)?.binding ? 'bound' : 'unbound';
}

/** The headline is of page 0. Another page counts only if it has tripped, since spare ones are left off. */
export function deviceMarks(session: Session, device: Device): DeviceMarks {
  const faults = device.faults.active.map(({ kind }) => kind);
  const pages = offPagesOf(device);
  const off = pages.find(({ cause }) => 'fault' in cause) ?? pages.find(({ page }) => page === 0);
  return { condition: conditionOf(session, device), faults, off };
}

export function deviceStatus(session: Session, device: Device): DeviceStatus {
  return { ...deviceMarks(session, device), headline: headlineOf(device) };
}

export function devicesInAlarm(session: Session): string[] {
  return session.hardware.devices.filter((device) => conditionOf(session, device) === 'alarm').map(({ name }) => name);
}
