import type { Attribute, Files, Visible } from './attribute';

type Channel<Name extends string> = Visible<{ [Key in Name]?: Visible<Attribute> }>;
type Bound = 'min' | 'max' | 'lcrit' | 'crit';
type Common = 'enable' | 'input' | 'label';
type Limited = Common | Bound | `${Bound}_alarm` | 'alarm' | 'rated_min' | 'rated_max' | 'reset_history';
type Analogue = Limited | 'average' | 'lowest' | 'highest' | 'beep' | 'fault';
type Extreme = 'highest' | 'lowest';

export type VoltageChannel = Channel<Analogue>;
export type CurrentChannel = Channel<Analogue>;
export type TemperatureChannel = Channel<
  Analogue | 'type' | 'offset' | 'emergency' | 'emergency_alarm' | `${Bound | 'emergency'}_hyst` | `auto_${string}`
>;
export type PowerChannel = Channel<
  | Limited
  | 'accuracy'
  | 'average'
  | `average_${Extreme | 'interval' | 'max' | 'min'}`
  | `interval_${'max' | 'min'}`
  | `input_${Extreme}`
  | 'cap'
  | `cap_${'hyst' | 'max' | 'min' | 'alarm'}`
>;
export type HumidityChannel = Channel<Limited | 'min_hyst' | 'max_hyst' | 'fault'>;
export type FanChannel = Channel<
  Common | 'min' | 'max' | 'div' | 'pulses' | 'target' | 'alarm' | 'min_alarm' | 'max_alarm' | 'fault' | 'beep'
>;
/** `input` is the bare `pwmN` file. */
export type PwmChannel = Channel<'input' | 'enable' | 'mode' | 'freq' | `auto_${string}`>;

type SampledType = 'temp' | 'in' | 'curr' | 'power';

/**
 * What a driver registers: its channels by type, in order. The core numbers them and names the files. Values are in
 * the hwmon units: mV, mA, m°C, µW, µJ, RPM, milli-percent, and 0 to 255 for PWM.
 */
export interface Hwmon {
  /** The client's name, if left out. */
  name?: string;
  chip?: Channel<
    'update_interval' | 'alarms' | 'beep_enable' | 'samples' | `${SampledType}_${'samples' | 'reset_history'}`
  >;
  in?: VoltageChannel[];
  curr?: CurrentChannel[];
  temp?: TemperatureChannel[];
  power?: PowerChannel[];
  energy?: Channel<Common>[];
  humidity?: HumidityChannel[];
  fan?: FanChannel[];
  pwm?: PwmChannel[];
  intrusion?: Channel<'alarm' | 'beep'>[];
  /** Files outside the standard, by their whole names. */
  extra?: Files;
  /** Older drivers keep their files in the device's own folder, and leave the hwmon folder empty. */
  inDeviceFolder?: boolean;
  /** Offers its temperatures to the devicetree's thermal zones, which also set their limits. */
  thermalZones?: boolean | 'readings only';
  /** The number by which the devicetree names `temp1`, if not 0. */
  firstThermalSensor?: number;
}

export const FIRST_NUMBER = { in: 0, curr: 1, temp: 1, power: 1, energy: 1, humidity: 1, fan: 1, pwm: 1, intrusion: 0 };

/** What a `pwm` file holds at a duty of 100%. */
export const FULL_PWM = 255;

export type SensorType = keyof typeof FIRST_NUMBER;

export function hwmonFiles(hwmon: Hwmon): Files {
  const files: Files = { ...(hwmon.chip || {}) };
  for (const type of Object.keys(FIRST_NUMBER) as SensorType[]) {
    hwmon[type]?.forEach((channel, index) => {
      const stem = `${type}${index + FIRST_NUMBER[type]}`;
      for (const [name, attribute] of Object.entries(channel || {})) {
        files[type === 'pwm' && name === 'input' ? stem : `${stem}_${name}`] = attribute;
      }
    });
  }
  return Object.assign(files, hwmon.extra);
}
