import { Turns } from '../../core/base/turns';
import { benchFeature } from '../../core/features/bench/feature';
import { withBmc } from '../../core/features/bmc/section';
import type { BoardDescription } from '../../core/hardware/description';
import type { Session } from '../../core/session/session';
import type { Backend } from '../backend/backend';
import { Declined, Refusal } from '../backend/failure';
import { betweenTransfers } from '../live/between-transfers';
import { startBoard } from '../open-session';
import type { BoardDocument } from './board-document';

/** A step to another revision of the board. */
export interface Change {
  board: BoardDescription;
  /** `adding inlet`. */
  label: string;
  device?: string;
  /** It can change anything, such as what the BMC writes to a real chip, so every real chip is disarmed. */
  isTyped?: boolean;
  /** Puts it into the history. */
  note(): void;
}

function armedNames(session: Session): string[] {
  return session.use(benchFeature).realDevices.flatMap(({ name, real }) => (real?.armed ? name : []));
}

/** Takes the running board from one revision of its document to another. */
export class RunningBoard {
  private readonly turns = new Turns();
  private isClosed = false;

  constructor(
    private readonly backend: Backend,
    private readonly opened: BoardDocument,
  ) {}

  /** A start of a revision with this board. Throws if there can be none. */
  trial(board: BoardDescription): Session {
    return startBoard(this.opened.toRun(board), this.backend.options);
  }

  /** One at a time, since each edit is made from the text that the one before has left. */
  change(make: () => Change | undefined): Promise<Change | undefined> {
    return this.turns.take(() => (this.isClosed ? Promise.reject(new Declined()) : this.changeNow(make)));
  }

  close(): void {
    this.isClosed = true;
  }

  /** `make` comes first, so that no one is asked about an edit that will be refused. */
  private async changeNow(make: () => Change | undefined): Promise<Change | undefined> {
    const { backend, opened } = this;
    const { session } = backend.live();
    // The commands before the edit may add a device, or put more at stake.
    await session.whenIdle(() => undefined);
    const [madeFrom, change] = [opened.history.current, session === backend.session ? make() : undefined];
    if (!change || change.board === opened.board) {
      change?.note();
      return change;
    }
    const whole = opened.toRun(change.board);
    const board = backend.options.bmc ? withBmc(whole) : whole;
    const lent = session.hardware.buses.find(
      ({ isLent, number }) => isLent && !board.buses.some((bus) => bus.number === number),
    );
    if (lent) throw new Refusal(`Bus ${lent.number} is lent to QEMU or another controller. Take it back first.`);
    const disarmings = (change.isTyped ? armedNames(session) : []).map((name) => ({
      text: `The real ${name} is disarmed.`,
    }));
    await backend.confirmEdit({ title: `Go ahead with ${change.label}?`, action: 'Go ahead' }, board, disarmings);
    if (change.isTyped && armedNames(session).length > 0) await session.execute('bench disarm');
    if (session !== backend.session) throw new Declined();
    if (opened.history.current !== madeFrom) return this.changeNow(make);
    change.note();
    backend.rename({ title: board.name, path: opened.path });
    await betweenTransfers(session, (mustWait) => session.edit(board, mustWait));
    return change;
  }
}
