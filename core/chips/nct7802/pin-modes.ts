import type { PropertyReader } from '../../hardware/properties';
import { DIE_ENABLED, PinMode } from './registers';

const TEMPERATURE_MODES = new Map([
  ['thermal-diode', PinMode.Diode],
  ['thermistor', PinMode.Thermistor],
]);

/** The bits of MODE that a `channel@N` node sets, or undefined if it does not say enough. Channel 0 is the die. */
export function modeBitsOf(channel: number, node: PropertyReader): { mask: number; bits: number } | undefined {
  const isOn = node.isEnabled();
  if (channel === 0) return { mask: DIE_ENABLED, bits: isOn ? DIE_ENABLED : 0 };
  const type = node.string('sensor-type');
  const forTemperature =
    channel === 3 ? PinMode.Thermistor : TEMPERATURE_MODES.get(node.string('temperature-mode') ?? '');
  const mode = !isOn
    ? PinMode.Off
    : type === 'voltage'
      ? PinMode.Voltage
      : type === 'temperature'
        ? forTemperature
        : undefined;
  const shift = 2 * (channel - 1);
  return mode === undefined ? undefined : { mask: 3 << shift, bits: mode << shift };
}
