import type { BoardChange } from '../../hardware/board-change';
import type { Hardware } from '../../hardware/hardware';
import type { Transfer } from '../../hardware/transfer';
import type { Decoded } from '../../decode/access';
import { describe, type TransferText } from '../../decode/describe';
import { formatWire } from '../../decode/wire-text';
import { Follower } from '../../decode/follower';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { hexDigits } from '../../base/numbers';
import { transferCommand } from './i2c-tools';
import { ENTRIES_PER_LOOK, type LogSource } from './log-window';
import { searchFor } from '../../base/search';

export interface TransferFilter {
  search: string;
  problemsOnly: boolean;
  device: string | null;
  /** Only what was caused by reading or writing this sysfs file. */
  file: string | null;
}

export interface TransferRow extends TransferText {
  sequence: number;
  timeNs: number;
  durationNs: number;
  /** `3-0048`. */
  place: string;
  origin: string;
  wire: string;
  /** The i2c-tools line that repeats it. */
  command: string | null;
  /** The register to show for it. */
  target: { address: number; page: number } | null;
}

const KEPT_TRANSFERS = 20_000;

/** The newest transfers of a running board. They are decoded only when someone looks. */
export class LiveTransfers implements LogSource<Decoded> {
  first: number;
  end: number;
  private readonly ring: Decoded[] = [];
  private follower: Follower;

  /** Make it before the session runs on, so that one restored from a checkpoint is followed from there. */
  constructor(
    private hardware: Hardware,
    nowNs: number,
  ) {
    const { oldest, total } = hardware.trace;
    this.first = this.end = oldest;
    this.follower = Follower.of(hardware);
    if (oldest > 0 && oldest === total) this.follower.prime(hardware, nowNs);
  }

  /** Call it before anything runs on the edited board. What came before is decoded by the old one. */
  followEdit(hardware: Hardware, change: BoardChange): void {
    while (!this.catchUp());
    const known = change.ofKeptChips(Object.entries(this.follower.save()));
    this.hardware = hardware;
    this.follower = Follower.of(hardware, true);
    this.follower.restore(Object.fromEntries(known));
  }

  at(sequence: number): Decoded {
    return this.ring[sequence % KEPT_TRANSFERS];
  }

  /** Decodes some of what is new. False if more remains. */
  catchUp(): boolean {
    const { trace } = this.hardware;
    const earliest = Math.max(trace.oldest, trace.total - KEPT_TRANSFERS);
    if (this.end < earliest) {
      this.follower.loseTrack();
      this.first = this.end = earliest;
    }
    const stop = this.end + ENTRIES_PER_LOOK;
    for (const transfer of trace.since(this.end)) {
      if (this.end === stop) break;
      this.ring[this.end++ % KEPT_TRANSFERS] = this.follower.follow(transfer);
    }
    this.first = Math.max(this.first, this.end - KEPT_TRANSFERS);
    return this.end === trace.total;
  }
}

function placeOf({ bus, messages }: Transfer): string {
  return `${bus ?? 'isa'}-${messages.length > 0 ? hexDigits(messages[0].address, 4) : '????'}`;
}

export function transferRow(decoded: Decoded): TransferRow {
  const { transfer, accesses } = decoded;
  const { sequence, timeNs, durationNs, origin } = transfer;
  const access = accesses.find(({ register }) => register);
  return {
    ...describe(decoded),
    sequence,
    timeNs,
    durationNs,
    origin,
    place: placeOf(transfer),
    wire: formatWire(transfer),
    command: transferCommand(decoded),
    target: access?.register ? { address: access.register.address, page: access.page ?? 0 } : null,
  };
}

function findNode(session: Session | undefined, path: string): object | undefined {
  try {
    return session?.kernel.root.resolve(path);
  } catch (error) {
    if (error instanceof Errno) return undefined;
    throw error;
  }
}

/** Undefined for a filter that lets everything through. */
export function transferTest(
  filter: TransferFilter,
  session: Session | undefined,
): ((decoded: Decoded) => boolean) | undefined {
  const { search, problemsOnly, device, file } = filter;
  if (search.trim() === '' && !problemsOnly && device === null && file === null) return undefined;
  const isFound = searchFor(search);
  const node = file === null ? undefined : findNode(session, file);
  return (decoded) => {
    const { transfer, chip } = decoded;
    if (device !== null && (chip?.name ?? transfer.device) !== device) return false;
    if (file !== null && (!node || session?.hardware.trace.fileOf(transfer.sequence) !== node)) return false;
    const text = describe(decoded);
    if (problemsOnly && text.problem === '') return false;
    const bus = typeof transfer.bus === 'number' ? `i2c-${transfer.bus}` : '';
    return isFound([placeOf(transfer), bus, ...Object.values(text), transfer.origin].join(' '));
  };
}
