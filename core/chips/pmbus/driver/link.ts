import type { Smbus } from '../../../hardware/smbus';
import type { Client } from '../../../linux/client';
import { errno } from '../../../base/errno';
import type { Task } from '../../../base/task';
import { ALL, Code } from '../codes';
import { CURRENT_PAGE, Has, type PmbusInfo } from './info';

export interface LinkState {
  info: PmbusInfo;
  /** What the driver last selected; null if it does not know. */
  page: number | null;
  phase: number | null;
  /** No transfer may start before this. */
  quietUntilNs: number;
}

/** Transfers to a paged chip, with no hook in between. Hooks use it to reach the real registers. */
export class PmbusLink {
  constructor(
    readonly client: Client,
    private readonly state: LinkState,
  ) {}

  /** Any SMBus operation, with the chip's delays kept. */
  *paced<T>(isWrite: boolean, operation: (bus: Smbus) => Task<T>): Task<T> {
    const { client, state } = this;
    if (state.quietUntilNs > client.nowNs) yield state.quietUntilNs - client.nowNs;
    try {
      return yield* operation(client.bus);
    } finally {
      const delayNs = state.info.accessDelayNs ?? (isWrite ? state.info.writeDelayNs : undefined);
      if (delayNs) state.quietUntilNs = client.nowNs + delayNs;
    }
  }

  /** A page is read back to see that the chip took it. Nothing is sent for what is thought to be selected. */
  *select(page: number, phase: number = ALL): Task {
    const { state } = this;
    const { pages, phases } = state.info;
    if (page <= CURRENT_PAGE) return;
    if (page !== state.page && pages.length > 1 && !(pages[page] & Has.VIRTUAL_PAGE)) {
      yield* this.paced(true, (bus) => bus.writeByte(Code.PAGE, page));
      if ((yield* this.paced(false, (bus) => bus.readByte(Code.PAGE))) !== page) throw errno('EIO');
    }
    state.page = page;
    if (phase !== state.phase && phases?.[page] && !(pages[page] & Has.VIRTUAL_PHASES)) {
      yield* this.paced(true, (bus) => bus.writeByte(Code.PHASE, phase));
    }
    state.phase = phase;
  }

  send(page: number, code: number): Task {
    return this.needsNothingFirst(page, ALL) && !this.state.info.writeDelayNs
      ? this.client.bus.sendByte(code)
      : this.selectAndSend(page, code);
  }

  private *selectAndSend(page: number, code: number): Task {
    yield* this.select(page);
    yield* this.paced(true, (bus) => bus.sendByte(code));
  }

  readByte(page: number, code: number): Task<number> {
    return this.needsNothingFirst(page, ALL) ? this.client.bus.readByte(code) : this.selectAndReadByte(page, code);
  }

  private *selectAndReadByte(page: number, code: number): Task<number> {
    yield* this.select(page);
    return yield* this.paced(false, (bus) => bus.readByte(code));
  }

  *writeByte(page: number, code: number, byte: number): Task {
    yield* this.select(page);
    yield* this.paced(true, (bus) => bus.writeByte(code, byte));
  }

  readWord(page: number, code: number, phase: number = ALL): Task<number> {
    return this.needsNothingFirst(page, phase)
      ? this.client.bus.readWord(code)
      : this.selectAndReadWord(page, code, phase);
  }

  private *selectAndReadWord(page: number, code: number, phase: number): Task<number> {
    yield* this.select(page, phase);
    return yield* this.paced(false, (bus) => bus.readWord(code));
  }

  *writeWord(page: number, code: number, word: number): Task {
    yield* this.select(page);
    yield* this.paced(true, (bus) => bus.writeWord(code, word));
  }

  *readBlock(page: number, code: number): Task<number[]> {
    yield* this.select(page);
    return yield* this.paced(false, (bus) => bus.readBlock(code));
  }

  /** No selection and no pause. Probing and polling spend their time in this case, so it makes no task of its own. */
  private needsNothingFirst(page: number, phase: number): boolean {
    const { state, client } = this;
    const isSelected = page <= CURRENT_PAGE || (page === state.page && phase === state.phase);
    return isSelected && !state.info.accessDelayNs && state.quietUntilNs <= client.nowNs;
  }
}
