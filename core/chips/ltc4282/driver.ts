import { fromHighFirst } from '../../base/numbers';
import type { Smbus } from '../../hardware/smbus';
import { asLong } from '../../linux/arithmetic';
import { constant, type Attribute } from '../../linux/attribute';
import type { Driver } from '../../linux/driver';
import type { VoltageChannel } from '../../linux/hwmon';
import { errno } from '../../base/errno';
import type { Task } from '../../base/task';
import { change, probe, writeExtremes, type State } from './probe-driver';
import * as reg from './registers';
import { Adc, CHANNELS, Fault, type Channel } from './registers';
import { currentScale, microjoulesOf, powerCode, powerScale, voltageScale, type Scale } from './scales-driver';

type Files = Record<'input' | 'lowest' | 'highest' | 'min' | 'max' | 'min_alarm' | 'max_alarm', Attribute>;

const FET_FAULTS = Fault.FET_SHORT | Fault.FET_BAD;

function filesOf(bus: Smbus, { reading, limit, alarm }: Channel, scale: Scale): Files {
  const word = (address: number): Attribute => ({
    *read() {
      return scale.show(yield* bus.readWordSwapped(address), 0xffff);
    },
  });
  const level = (address: number): Attribute => ({
    *read() {
      return scale.show(yield* bus.readByte(address), 0xff);
    },
    write: (value) => bus.writeByte(address, scale.limitCode(value)),
  });
  const latched = (mask: number): Attribute => ({
    *read() {
      const isSet = Boolean((yield* bus.readByte(reg.ADC_ALERT_LOG)) & mask);
      yield* change(bus, reg.ADC_ALERT_LOG, mask);
      return Number(isSet);
    },
  });
  return {
    input: word(reading),
    lowest: word(reading + reg.LOWEST),
    highest: word(reading + reg.HIGHEST),
    min: level(limit),
    max: level(limit + 1),
    min_alarm: latched(alarm),
    max_alarm: latched(2 * alarm),
  };
}

/** Hands the converter to the output or the supply, and swaps the history and the limits that they share. */
function* measure(bus: Smbus, state: State, index: number): Task {
  const { VSOURCE } = CHANNELS;
  const scale = voltageScale(state.rangeMillivolts);
  yield* change(bus, reg.ILIM_ADJUST, reg.MEASURES_SOURCE, index === 0 ? reg.MEASURES_SOURCE : 0);
  state.measured = index;
  const [coming, leaving] = [state.parked[index], state.parked[1 - index]];
  for (const side of [0, 1])
    leaving.extremes[side] = scale.show(yield* bus.readWordSwapped(VSOURCE.reading + reg.LOWEST + 2 * side), 0xffff);
  for (const side of [0, 1]) leaving.limits[side] = yield* bus.readByte(VSOURCE.limit + side);
  yield* writeExtremes(bus, VSOURCE, coming.extremes, state.rangeMillivolts);
  for (const side of [0, 1]) yield* bus.writeByte(VSOURCE.limit + side, coming.limits[side]);
}

/** The output or the supply. While the other is measured, its files work on what is parked. */
function sharedVoltage(bus: Smbus, state: State, index: number): VoltageChannel {
  const scale = voltageScale(state.rangeMillivolts);
  const live = filesOf(bus, CHANNELS.VSOURCE, scale);
  const isLive = (): boolean => state.measured === index;
  const either = (onChip: Attribute, show: () => number, store?: (value: number) => void): Attribute => ({
    *read() {
      return isLive() && onChip.read ? yield* onChip.read() : show();
    },
    write:
      store &&
      function* (value) {
        if (isLive() && onChip.write) yield* onChip.write(value);
        else store(value);
      },
  });
  const level = (onChip: Attribute, side: number): Attribute =>
    either(
      onChip,
      () => scale.show(state.parked[index].limits[side], 0xff),
      (millivolts) => (state.parked[index].limits[side] = scale.limitCode(millivolts)),
    );
  return {
    input: either(live.input, () => {
      throw errno('ENODATA');
    }),
    lowest: either(live.lowest, () => state.parked[index].extremes[0]),
    highest: either(live.highest, () => state.parked[index].extremes[1]),
    min: level(live.min, 0),
    max: level(live.max, 1),
    min_alarm: either(live.min_alarm, () => 0),
    max_alarm: either(live.max_alarm, () => 0),
    enable: {
      read: constant(() => Number(isLive())).read,
      *write(on) {
        if (isLive() !== Boolean(on)) yield* measure(bus, state, 1 - state.measured);
      },
    },
    reset_history: {
      *write() {
        const extremes = [index === 0 ? state.rangeMillivolts : state.supplyMillivolts, 0];
        if (isLive()) yield* writeExtremes(bus, CHANNELS.VSOURCE, extremes, state.rangeMillivolts);
        state.parked[index].extremes = extremes;
        yield* change(bus, reg.FAULT_LOG, index === 0 ? FET_FAULTS : Fault.OV | Fault.UV);
      },
    },
  };
}

export const ltc4282Driver: Driver<State> = {
  name: 'ltc4282',
  probe,

  expose({ bus, wordBits }, state) {
    const status = (mask: number): Attribute => ({
      *read() {
        return Number(Boolean((yield* bus.readByte(reg.STATUS)) & mask));
      },
    });
    const restart = (channel: Channel, lowest: number, range: number, fault?: number): Attribute => ({
      *write() {
        yield* writeExtremes(bus, channel, [lowest, 0], range);
        if (fault) yield* change(bus, reg.FAULT_LOG, fault);
      },
    });
    const watts = powerScale(state, state.mostMicrowatts);
    const inLong: Scale = { ...watts, show: (code, full) => asLong(watts.show(code, full), wordBits) };
    const { lowest, highest, ...power } = filesOf(bus, CHANNELS.POWER, inLong);
    const gpio = {
      ...filesOf(bus, CHANNELS.VGPIO, voltageScale(reg.GPIO_RANGE_MILLIVOLTS)),
      reset_history: restart(CHANNELS.VGPIO, 1, 1),
    };
    const energy: Attribute = {
      *read() {
        if (!state.isMetering) throw errno('ENODATA');
        const bytes = yield* bus.readI2cBlock(reg.ENERGY, 6);
        return microjoulesOf(state, fromHighFirst(bytes));
      },
    };
    const metering: Attribute = {
      read: constant(() => Number(state.isMetering)).read,
      *write(on) {
        yield* change(bus, reg.ADC_CONTROL, Adc.METER_HALT, on ? 0 : Adc.METER_HALT);
        state.isMetering = Boolean(on);
      },
    };
    const supplyAlarms = { lcrit_alarm: status(Fault.UV), crit_alarm: status(Fault.OV) };
    const hwmon = {
      in: [
        { ...sharedVoltage(bus, state, 0), label: constant('VSOURCE'), fault: status(FET_FAULTS) },
        { ...sharedVoltage(bus, state, 1), label: constant('VDD'), ...supplyAlarms },
        { ...gpio, label: constant('VGPIO') },
      ],
      curr: [
        {
          ...filesOf(bus, CHANNELS.VSENSE, currentScale(state)),
          label: constant('ISENSE'),
          crit_alarm: status(Fault.OC),
          reset_history: restart(CHANNELS.VSENSE, state.limitMicrovolts, reg.SENSE_RANGE_MILLIVOLTS * 1000, Fault.OC),
        },
      ],
      power: [
        {
          ...power,
          label: constant('Power'),
          input_lowest: lowest,
          input_highest: highest,
          reset_history: restart(
            CHANNELS.POWER,
            powerCode(state, state.mostMicrowatts, 0xffff),
            0xffff,
            Fault.POWER_BAD,
          ),
        },
      ],
      energy: [{ input: energy, enable: metering }],
    };
    return { hwmon };
  },
};
