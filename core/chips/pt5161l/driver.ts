import { Errno, errno } from '../../base/errno';
import { fromLowFirst, lowBytesFirst, range } from '../../base/numbers';
import { attempt, orElse, type Task } from '../../base/task';
import { MILLISECOND_NS } from '../../base/time';
import type { Smbus } from '../../hardware/smbus';
import { asLong } from '../../linux/arithmetic';
import type { Driver } from '../../linux/driver';
import * as reg from './registers';

interface State {
  /** Whether the firmware reads wide registers for the host. Null until the part has answered. */
  usesMailbox: boolean | null;
}

const READ_TRIES = 3;
const HEARTBEAT_LOOKS = 100;
const PATIENCE = new Map([
  [reg.MEMORY_READ, { looks: 255, gapNs: 0 }],
  [reg.WIDE_READ, { looks: 100, gapNs: 5 * MILLISECOND_NS }],
]);
const FIRST_VERSION_WITH_MAILBOX = 0x0202;
const STORE_FORM = 0x40;

const header = (form: number, address: number, count: number): number[] => [
  form | ((count - 1) << 1) | (address >> 16),
  (address >> 8) & 0xff,
  address & 0xff,
];

function store(bus: Smbus, address: number, bytes: number[]): Task {
  return bus.writeBlock(reg.STORE, [...header(STORE_FORM, address, bytes.length), ...bytes]);
}

function* fetch(bus: Smbus, address: number, count: number = 1, triesLeft: number = READ_TRIES): Task<number> {
  yield* bus.writeBlock(reg.ASK, header(0, address, count));
  const answer = yield* attempt(bus.readBlock(reg.FETCH));
  if (!(answer instanceof Errno) && answer.length === count) return fromLowFirst(answer);
  if (triesLeft > 1) return yield* fetch(bus, address, count, triesLeft - 1);
  throw answer instanceof Errno ? answer : errno('EIO');
}

function* askFirmware(bus: Smbus, request: reg.Request, address: number): Task<number> {
  const { looks = 0, gapNs } = PATIENCE.get(request) ?? {};
  yield* store(bus, request.address, lowBytesFirst(address, 3));
  yield* store(bus, reg.MAILBOX_COMMAND, [request.command]);
  for (let look = 0; look < looks; look++) {
    if ((yield* fetch(bus, reg.MAILBOX_COMMAND)) === 0) return yield* fetch(bus, request.answer, request.bytes);
    if (gapNs) yield gapNs;
  }
  throw errno('ETIMEDOUT');
}

function* isBeating(bus: Smbus): Task<boolean> {
  const first = yield* fetch(bus, reg.HEARTBEAT);
  for (let look = 0; look < HEARTBEAT_LOOKS; look++) if ((yield* fetch(bus, reg.HEARTBEAT)) !== first) return true;
  return false;
}

function* hasMailbox(bus: Smbus): Task<boolean> {
  const isLoaded = (yield* fetch(bus, reg.LOADED_MODULES)) >= reg.ALL_LOADED;
  if (!(yield* isBeating(bus)) || !isLoaded) return false;
  const version: number[] = [];
  for (const address of range(4, reg.VERSION)) version.push(yield* askFirmware(bus, reg.MEMORY_READ, address));
  return ((version[0] << 8) | version[1]) >= FIRST_VERSION_WITH_MAILBOX;
}

export const pt5161lDriver: Driver<State> = {
  name: 'pt5161l',

  /** It binds even to a retimer that has no power yet. */
  *probe({ bus }) {
    return { usesMailbox: yield* orElse(hasMailbox(bus), null) };
  },

  expose({ bus, wordBits }, state) {
    function* read(): Task<number> {
      state.usesMailbox ??= yield* hasMailbox(bus);
      const code = yield* state.usesMailbox
        ? askFirmware(bus, reg.WIDE_READ, reg.TEMPERATURE_CODE)
        : fetch(bus, reg.TEMPERATURE_CODE, 4);
      if (code === 0 || code >= 0x3ff) throw errno('EIO');
      // Linux works it out in 32 unsigned bits.
      return asLong((110_000 - (code - reg.CODE_AT_110_CELSIUS) * reg.MILLI_CELSIUS_PER_CODE) >>> 0, wordBits);
    }
    return { hwmon: { temp: [{ input: { read } }] } };
  },
};
