import { lowBytesFirst } from '../../base/numbers';
import type { Catalogue } from './catalogue';
import { Completion, NetFn, Refusal, wordAt, type IpmiCommand } from './command';

const BY_BYTES = 0;
const LONGEST_READ = 128;

export function fruCommands(catalogue: Catalogue): IpmiCommand[] {
  function bytesOf(id: number): number[] {
    const record = catalogue.fru(id);
    if (!record) throw new Refusal(Completion.NotPresent);
    return record.bytes;
  }

  return [
    {
      netFn: NetFn.Storage,
      command: 0x10, // Get FRU Inventory Area Info
      length: 1,
      run: ([id]) => [...lowBytesFirst(Math.min(bytesOf(id).length, 0xffff), 2), BY_BYTES],
    },
    {
      netFn: NetFn.Storage,
      command: 0x11, // Read FRU Data
      length: 4,
      run(data) {
        const [bytes, offset] = [bytesOf(data[0]), wordAt(data, 1)];
        if (offset >= bytes.length) throw new Refusal(Completion.OutOfRange);
        const part = bytes.slice(offset, offset + Math.min(data[3], LONGEST_READ));
        return [part.length, ...part];
      },
    },
  ];
}
