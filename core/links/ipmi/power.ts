import { clamp, lowBytesFirst } from '../../base/numbers';
import { MILLISECOND_NS } from '../../base/time';
import { isCritical } from '../../features/bmc/sensor';
import type { ManagedBoard } from '../management/managed-board';
import { sensorsOf } from '../management/quantities';
import { BMC_ADDRESS, Completion, NetFn, Privilege, Refusal, timestamp, type IpmiCommand } from './command';

/** Down, up, cycle, hard reset and soft shutdown. There is no reset but by the power, and no system to wait for. */
const CONTROLS: Partial<Record<number, 'on' | 'off' | 'cycle'>> = {
  0: 'off',
  1: 'on',
  2: 'cycle',
  3: 'cycle',
  5: 'off',
};
const RESTORE_POLICY_UNKNOWN = 0x60;
const COOLING_FAULT = 0x08;

const DCMI = 0xdc;
const DCMI_VERSION = [1, 5, 2];
const SYSTEM_STATISTICS = 0x01;
const MEASURING = 0x40;

export function chassisCommands(board: ManagedBoard): IpmiCommand[] {
  return [
    {
      netFn: NetFn.Chassis,
      command: 0x00, // Get Chassis Capabilities
      length: 0,
      run: () => [0, BMC_ADDRESS, BMC_ADDRESS, BMC_ADDRESS, BMC_ADDRESS],
    },
    {
      netFn: NetFn.Chassis,
      command: 0x01, // Get Chassis Status
      length: 0,
      run() {
        const hasFanFault = sensorsOf(board.sensors, 'fantach').some(isCritical);
        return [RESTORE_POLICY_UNKNOWN | Number(board.bmc.host.isOn), 0, hasFanFault ? COOLING_FAULT : 0];
      },
    },
    {
      netFn: NetFn.Chassis,
      command: 0x02, // Chassis Control
      length: 1,
      privilege: Privilege.Operator,
      async run([control]) {
        const verb = CONTROLS[control];
        if (!verb) throw new Refusal(Completion.BadField);
        if (verb === 'cycle' && !board.bmc.host.isOn) throw new Refusal(Completion.NotInThisState);
        await board.setPower(verb);
        return [];
      },
    },
  ];
}

function powerReading(board: ManagedBoard): number[] {
  const { powerWatts, powerStatistics: statistics } = board;
  if (board.powerSensors.length === 0) throw new Refusal(Completion.UnknownCommand);
  if (powerWatts === null) throw new Refusal(Completion.NotInThisState);
  const { leastWatts, mostWatts, meanWatts, isEmpty } = statistics;
  const figures = [
    powerWatts,
    Math.min(powerWatts, leastWatts),
    Math.max(powerWatts, mostWatts),
    isEmpty ? powerWatts : meanWatts,
  ];
  const periodMs = Math.min((board.session.nowNs - statistics.startNs) / MILLISECOND_NS, 0xffffffff);
  return [
    ...figures.flatMap((watts) => lowBytesFirst(clamp(Math.round(watts), 0, 0xffff), 2)),
    ...timestamp(board.dateMs()),
    ...lowBytesFirst(periodMs, 4),
    MEASURING,
  ];
}

/** DCMI shares its commands' numbers with other bodies, and the first byte says whose one is. */
export function dcmiCommands(board: ManagedBoard): IpmiCommand[] {
  const dcmi = (command: number, answer: (selector: number) => number[] | undefined): IpmiCommand => ({
    netFn: NetFn.Group,
    command,
    length: 2,
    run([group, selector]) {
      if (group !== DCMI) throw new Refusal(Completion.UnknownCommand);
      const data = answer(selector);
      if (!data) throw new Refusal(Completion.BadField);
      return [DCMI, ...data];
    },
  });
  return [
    // Get DCMI Capabilities Info: of the optional ones, only power management.
    dcmi(0x01, (parameter) =>
      parameter === 1 ? [...DCMI_VERSION, 0, Number(board.powerSensors.length > 0), 0] : undefined,
    ),
    // Get Power Reading
    dcmi(0x02, (mode) => (mode === SYSTEM_STATISTICS ? powerReading(board) : undefined)),
  ];
}
