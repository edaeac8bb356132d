import type { Session } from '../../../core/session/session';

export const fruProbe = (name: string) => `xyz.openbmc_project.FruDevice({'BOARD_PRODUCT_NAME': '${name}'})`;
const above = (Value: number, more = {}) => ({ Direction: 'greater than', Severity: 1, Value, ...more });
const below = (Value: number, more = {}) => ({ Direction: 'less than', Severity: 1, Value, ...more });
export const configuration = (Name: string, Probe: unknown, ...Exposes: object[]) =>
  JSON.stringify({ Name, Probe, Exposes }, null, 1);

export interface Listed {
  name: string;
  value: number | null;
  unit: string;
  state: string;
  thresholds: Record<string, number>;
  device?: string;
  file?: string;
  notModelled?: string;
}

export function sensorsOf(session: Session) {
  const list: Listed[] = JSON.parse(session.executeNow('bmc sensors --json').output);
  return Object.fromEntries(list.map((sensor) => [sensor.name, sensor]));
}

/** A baseboard with a mux and a presence line, a riser that can be anywhere, and a drive that the line detects. */
export const FILES = {
  'em/base.json': configuration(
    'Base',
    fruProbe('Base(?!.*EVT) '),
    { Name: 'Slots', Type: 'PCA9545Mux', Bus: 1, Address: '0x70', ChannelNames: ['Slot1', 'Slot2', '', ''] },
    {
      ...{ Name: 'Inlet', Name1: 'Inlet Far', Type: 'TMP421', Bus: 2, Address: '0x4c', PollRate: 3 },
      Thresholds: [above(30, { Hysteresis: 4 }), above(70, { Index: 2, Severity: 4 })],
    },
    {
      ...{ Name: 'PSU', Type: 'pmbus', Bus: 2, Address: '0x58', Labels: ['vin', 'vout1', 'pout1', 'fan1', 'vout7x'] },
      ...{ vout1_Name: 'P54V', vout1_Scale: 500, vout1_Offset: 4, vout1_PowerState: 'On' },
      Thresholds: [
        ...[below(200, { Label: 'vin' }), above(260, { Label: 'vin' }), above(20, { Label: 'pout1' })],
        ...[below(50, { Label: 'vout1' }), above(58, { Label: 'vout1' })],
      ],
    },
    { Name: 'P12V', Type: 'ADC', Index: 2, ScaleFactor: 0.1, Thresholds: [below(11), above(13)] },
    { Name: 'Port', Type: 'IntelFanConnector', Pwm: 1, Tachs: [3], Status: 'disabled' },
    { Name: 'Fan-1', Type: 'AspeedFan', Index: 3, BindConnector: 'Port', Thresholds: [below(7000)] },
    { Name: 'Exotic', Type: 'ZZ9000', Bus: 2, Address: '0x10', Labels: ['vin'], vin_Name: 'EXOTIC_VIN' },
    { Name: 'Drive0', Type: 'GPIODeviceDetect', PresencePinNames: ['PRSNT0_N'], PresencePinValues: [0] },
  ),
  'em/riser.json': configuration(
    'Riser $index',
    fruProbe('Riser'),
    { Name: 'Riser $bus Temp', Type: 'TMP75', Bus: '$bus', Address: '$address - 8' },
    { Name: 'Riser $index FRU', Type: 'EEPROM', Bus: '$bus', Address: '$address' },
  ),
  'em/drive.json': configuration('$Name', "xyz.openbmc_project.Inventory.Source.DevicePresence({'Name': 'Drive0'})", {
    Name: 'NVMe 0',
    Type: 'NVME1000',
    Bus: 2,
    Address: '0x6a',
    Thresholds: [above(30)],
  }),
};
