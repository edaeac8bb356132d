import { fromLowFirst, lowBytesFirst } from '../../base/numbers';
import { encodeNumber, LINEAR11 } from '../pmbus/formats';
import type { PmbusCommand } from '../pmbus/command';
import { slotOf, type PageLayout, type RawValue } from '../pmbus/layout';
import { PmbusModel } from '../pmbus/model/model';
import type { Signal } from '../pmbus/signals';
import { HISTORY_BYTES, HISTORY_CODES, Logging, PHASE_TOTAL } from './variants';

const SIDES = ['highest', 'lowest'] as const;
type Side = (typeof SIDES)[number];

/** Null until something has been logged. */
type Logs = Record<number, Record<Side, { logging: boolean; value: number | null }>>;

const LOGGED = new Map<number, Signal>(Object.entries(HISTORY_CODES).map(([signal, code]) => [code, signal as Signal]));

/** It logs nothing until it is told to resume: not after power-on, nor after a log's reset. */
export class Tps53688Model extends PmbusModel<Logs> {
  protected override resetOwn(): Logs {
    return {};
  }

  protected override inspected(page: PageLayout, atNs: number): void {
    for (const code of LOGGED.keys()) {
      const command = page.byCode.get(code);
      const log = command && this.state.own[slotOf(command, page.number)];
      if (log) for (const side of SIDES) log[side].value = this.extreme(command, page, side, atNs);
    }
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    if (!LOGGED.has(command.address)) return super.present(command, page);
    return SIDES.flatMap((side) =>
      lowBytesFirst(encodeNumber(this.extreme(command, page, side, this.nowNs) ?? 0, LINEAR11), 2),
    );
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    if (!LOGGED.has(command.address) || typeof value === 'number') return super.onWrite(command, page, value);
    const word = value.length === HISTORY_BYTES ? fromLowFirst(value) : 0;
    const [action, both] = Object.entries(Logging).find(([, both]) => [both, both / 2, both / 4].includes(word)) ?? [];
    if (both === undefined) return false;
    const idle = { logging: false, value: null };
    const log = (this.state.own[slotOf(command, page.number)] ??= { highest: { ...idle }, lowest: { ...idle } });
    for (const side of word === both ? SIDES : [word === both / 2 ? SIDES[0] : SIDES[1]]) {
      log[side] = {
        logging: action === 'resume',
        value: action === 'reset' ? null : this.extreme(command, page, side, this.nowNs),
      };
    }
    return true;
  }

  private extreme(command: PmbusCommand, page: PageLayout, side: Side, atNs: number): number | null {
    const log = this.state.own[slotOf(command, page.number)]?.[side];
    if (!log?.logging) return log?.value ?? null;
    const present = this.measure(LOGGED.get(command.address) as Signal, page, atNs);
    return (side === 'highest' ? Math.max : Math.min)(log.value ?? present, present);
  }
}

export class Tps53681Model extends PmbusModel {
  override phasesSharing(command: PmbusCommand, page: PageLayout): number {
    const isPerPhase =
      command.name === 'READ_IOUT' && page.number === 0 && this.settings.value('PHASE', page) !== PHASE_TOTAL;
    return isPerPhase ? (page.spec.phases ?? 1) : 1;
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    if (command.name !== 'PHASE' || value !== PHASE_TOTAL) return super.onWrite(command, page, value);
    this.settings.set(command, page, value);
    return true;
  }
}
