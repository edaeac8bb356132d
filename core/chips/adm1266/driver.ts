import { lowBytesFirst } from '../../base/numbers';
import { readMessage, writeMessage } from '../../hardware/message';
import { addressByte, pecOf } from '../../hardware/pec';
import { constant } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { SysfsFile } from '../../linux/sysfs';
import { needed } from '../../linux/refusals';
import { pmbusDriver } from '../pmbus/driver/core';
import { Watched } from '../pmbus/driver/info';
import { errno } from '../../base/errno';
import type { Task } from '../../base/task';
import { SECOND_NS } from '../../base/time';
import { gpioOffer } from './gpio-driver';
import { BLACKBOX_INFORMATION, MOST_RECORDS, READ_BLACKBOX, RECORD_BYTES, SET_RTC, USUAL_VOLTS } from './registers';

const READ_STATE = 0xd9;
const BLACKBOX_BYTES = RECORD_BYTES * MOST_RECORDS;
/** A count, the longest PMBus block and a PEC. */
const LONGEST_ANSWER_BYTES = 257;

/** A record is longer than an SMBus block, so the process call is made as a plain transfer. */
function* readRecord({ bus, address }: Client, index: number): Task<number[]> {
  const request = [READ_BLACKBOX, 1, index];
  const answer = readMessage(address, LONGEST_ANSWER_BYTES);
  yield* bus.transport.transfer([writeMessage(address, request), answer]);
  const count = answer.bytes[0];
  const checked = [
    addressByte(address, false),
    ...request,
    addressByte(address, true),
    ...answer.bytes.slice(0, count + 2),
  ];
  if (bus.pec && pecOf(checked) !== 0) throw errno('EBADMSG');
  if (count !== RECORD_BYTES) throw errno('EIO');
  return answer.bytes.slice(1, 1 + count);
}

function* readRecords(client: Client): Task<number[]> {
  const information = yield* client.bus.readBlock(BLACKBOX_INFORMATION);
  if (information.length !== 4 || information[3] > MOST_RECORDS) throw errno('EIO');
  const bytes: number[] = [];
  for (let index = 0; index < information[3]; index++) bytes.push(...(yield* readRecord(client, index)));
  return bytes;
}

function blackboxFile(client: Client): SysfsFile {
  return {
    kind: 'file',
    mode: 0o400,
    sizeBytes: BLACKBOX_BYTES,
    *read() {
      const bytes = yield* needed(client, 'fetch the fault records', client.lock.during(readRecords(client)));
      return String.fromCharCode(...bytes).padEnd(BLACKBOX_BYTES, '\0');
    },
  };
}

export const adm1266Driver = pmbusDriver({
  name: 'adm1266',

  /** The chip's clock takes two bytes of fraction and four of seconds. The board's time stands in for the date. */
  *describe(client) {
    const seconds = Math.floor(client.nowNs / SECOND_NS);
    yield* client.bus.writeBlock(SET_RTC, [0, 0, ...lowBytesFirst(seconds, 4)]);
    return { info: { pages: USUAL_VOLTS.map(() => Watched.VOUT), formats: {} }, own: null };
  },

  debugFiles: ({ client }) => ({ [`${client.name}/sequencer_state`]: { read: () => client.bus.readWord(READ_STATE) } }),

  gpio: ({ client }) => gpioOffer(client),

  children: ({ client }) => [
    {
      subsystem: 'bus/nvmem',
      sharesNode: true,
      name: (index) => `${client.id}${index}`,
      files: { nvmem: blackboxFile(client), 'cells/blackbox@0,0': blackboxFile(client), type: constant('Unknown') },
    },
  ],
});
