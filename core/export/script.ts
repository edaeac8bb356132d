import { bridgingCommands } from '../bench/sections';
import type { Transfer } from '../bus/transfer';
import type { CommandResult } from '../console/command';
import { shellFeature } from '../console/shell';
import { quoteWord, splitWords, type Word } from '../console/words';
import type { EarlierCommand, EntryOf, Header } from '../recording/entries';
import type { Item } from '../recording/interpreter';
import { restoreSession } from '../recording/restore';
import { formatSeconds } from '../recording/seconds';
import { isInRange, isSelected } from '../recording/selection';
import { sleepOf } from '../recording/sleeps';
import { isErrnoCode } from '../sim/errno';
import { InputError } from '../sim/input-error';
import { hex, hexDigits } from '../sim/numbers';
import { baseName, oneLine, type Consumer, type ExportContext, type ExportFormat } from './exporter';

const KEYWORDS = ['is', 'contains', 'between', 'fails', 'within'];
/** What these print changes from release to release, and says nothing of the board. */
const UNCHECKED = ['help'];

function sleepLine(durationNs: number): string {
  return durationNs > 0 ? `sleep ${formatSeconds(durationNs, 9).replace(/\.?0+$/, '')}\n` : '';
}

function wordsOf(line: string): Word[] | undefined {
  try {
    return splitWords(line);
  } catch {
    return undefined;
  }
}

/** The command without its comment, and with quotes round any word that `expect` would take for its own. */
function asSubject(line: string, words: readonly Word[]): string {
  return words
    .map(({ text, kind, start, end }) =>
      kind === 'bare' && KEYWORDS.includes(text) ? `'${text}'` : line.slice(start, end),
    )
    .join(' ');
}

/** A line that does what the command did, and passes if it ends as the command did. Empty if there can be none. */
function checkedLine(
  line: string,
  output: string,
  error: Pick<NonNullable<CommandResult['error']>, 'code'> | null,
  isKnown: (name: string) => boolean,
): string {
  const words = wordsOf(line);
  if (!words?.length || !isKnown(words[0].text)) return '';
  if (words[0].text === 'expect') return error ? '' : `${line}\n`;
  if (error) return isErrnoCode(error.code) ? `expect ${asSubject(line, words)} fails ${error.code}\n` : '';
  const text = output.trim().replace(/\s+/g, ' ');
  if (text === '' || UNCHECKED.includes(words[0].text)) return `${line}\n`;
  return `expect ${asSubject(line, words)} is ${KEYWORDS.includes(text) ? `'${text}'` : quoteWord(text)}\n`;
}

/** Gives a recording's commands again at their times, with what they printed as the expectations. */
class RecordingScript implements Consumer {
  private readonly commandNames: ReadonlySet<string>;
  /** The commands that `railbench run` gives by itself, for the bridges of the board file. */
  private readonly bridging: string[];
  private nowNs: number;
  private command: EntryOf<'command'> | undefined;
  private touchesSelection = false;
  private lastCheckpoint: EntryOf<'checkpoint'> | undefined;
  private endNs = 0;
  private hasStopped = false;
  private hasReachedOutside = false;

  constructor(
    private readonly context: ExportContext,
    private readonly header: Header,
  ) {
    const { traffic, write } = context;
    const fileName = oneLine(baseName(traffic.remarks.fileName));
    const booted = restoreSession(traffic.remarks.fileName, header, undefined);
    this.commandNames = new Set(booted.use(shellFeature).commands.keys());
    this.bridging = header.earlier ? bridgingCommands(header.board).map(({ line }) => line) : [];
    this.nowNs = header.earlier ? booted.nowNs : NaN;
    write(`# From ${fileName}, a recording of ${oneLine(header.board.name)}.\n`);
    if (header.earlier)
      write(
        `# Run it with: railbench run BOARD SCRIPT --seed ${header.seed}\n# The recording can stand in for BOARD, and brings its seed and options.\n`,
      );
    else
      write(`# It starts where the recording does, so run it on that: railbench run ${quoteWord(fileName)} SCRIPT\n`);
    for (const command of header.earlier ?? []) this.writeCommand(command, '');
  }

  add(item: Item): void {
    const { selection, write } = this.context;
    if (this.hasStopped) return;
    if (item.type === 'decoded') {
      this.touchesSelection ||=
        item.decoded.transfer.origin === this.command?.line && isSelected(selection, item.decoded);
      return;
    }
    if (item.type === 'gap' || item.timeNs > (selection.toNs ?? Infinity)) {
      if (item.type === 'gap') write('# The recording is damaged here, so the script ends.\n');
      else this.endNs = selection.toNs as number;
      this.hasStopped = true;
      return;
    }
    this.endNs = Math.max(this.endNs, item.timeNs);
    if (item.type === 'checkpoint') {
      this.lastCheckpoint = item;
      if (Number.isNaN(this.nowNs)) this.nowNs = item.timeNs;
    } else if (item.type === 'command') {
      this.command = item;
      this.touchesSelection = !selection.devices?.length;
    } else if (item.type === 'result' && this.command) {
      const isChecked = this.touchesSelection && isInRange(selection, this.command.timeNs);
      this.writeCommand(
        { ...this.command, endNs: item.timeNs, error: item.error?.code ?? null },
        isChecked ? item.output : '',
      );
    } else if (item.type === 'outside' && !this.hasReachedOutside) {
      this.hasReachedOutside = true;
      write('# Here the session reached real hardware or a file, which the script needs too.\n');
    }
  }

  finish(): void {
    this.context.write(sleepLine(this.endNs - this.nowNs));
    if (this.lastCheckpoint?.timeNs === this.endNs && !this.hasReachedOutside)
      this.writeFinalReadings(this.lastCheckpoint);
  }

  private writeCommand({ timeNs, endNs, line, error }: EarlierCommand, output: string): void {
    if (sleepOf(line) !== undefined) return;
    if (line === this.bridging[0]) {
      this.bridging.shift();
      this.nowNs = endNs;
      return;
    }
    const text = checkedLine(line.replace(/[\r\n]+/g, ' '), output, error ? { code: error } : null, (name) =>
      this.commandNames.has(name),
    );
    if (text === '') return void (error && this.context.write(`# Left out, as it failed: ${oneLine(line)}\n`));
    this.context.write(sleepLine(timeNs - this.nowNs) + text);
    this.nowNs = endNs;
  }

  /** A session that was only watched has no command to check, so the state in which it ended is checked too. */
  private writeFinalReadings({ state }: EntryOf<'checkpoint'>): void {
    const { traffic, selection, write } = this.context;
    let session;
    try {
      session = restoreSession(traffic.remarks.fileName, this.header, state);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    const { devices } = session.hardware;
    if (devices.some(({ real }) => real)) return;
    write('# The readings and alarms at the end.\n');
    for (const { id, name, address } of devices) {
      if (selection.devices?.length && ![name, id, hex(address)].some((other) => selection.devices?.includes(other)))
        continue;
      for (const path of session.use(shellFeature).paths.glob(`/sys/bus/i2c/devices/${id}/hwmon/hwmon*/*`)) {
        if (!/_(input|alarm|fault)$/.test(path)) continue;
        const { command, output, error } = session.executeNow(`cat ${path.replace(/hwmon\d+/, 'hwmon*')}`);
        write(checkedLine(command, output, error, () => true));
      }
    }
  }
}

function transferLine({ bus, messages, error }: Transfer): string {
  const words = messages.map(({ address, read, bytes }) =>
    [`${read ? 'r' : 'w'}${bytes.length}@${hex(address)}`, ...(read ? [] : bytes.map((byte) => hex(byte)))].join(' '),
  );
  const answer = messages.flatMap(({ read, bytes }) => (read ? bytes : [])).map((byte) => `0x${hexDigits(byte)}`);
  const isReserved = messages.some(({ address }) => address < 0x08 || address > 0x77);
  const line = `i2ctransfer -f -y${isReserved ? ' -a' : ''} ${bus} ${words.join(' ')}`;
  if (error) return `expect ${line} fails\n`;
  return answer.length > 0 ? `expect ${line} is '${answer.join(' ')}'\n` : `${line}\n`;
}

/** Makes a capture's transfers again, and expects the answers that it shows. */
function captureScript({ traffic, selection, interpreter, write }: ExportContext): Consumer {
  write(
    `# From ${oneLine(baseName(traffic.remarks.fileName))}. It passes on a board whose chips answer as those in the capture did.\n`,
  );
  const buses = interpreter.board?.buses ?? [];
  let freeNs = Infinity;
  return {
    add(item) {
      if (item.type !== 'decoded' || !isSelected(selection, item.decoded) || item.decoded.transfer.bus === null) return;
      const { transfer, chip } = item.decoded;
      const root = chip?.place.hops[0]?.bus ?? chip?.place.bus ?? (buses.length === 1 ? buses[0].number : undefined);
      if (traffic.timed) write(sleepLine(transfer.timeNs - freeNs));
      write(transferLine({ ...transfer, bus: (traffic.hasLinuxBuses ? undefined : root) ?? transfer.controller }));
      freeNs = transfer.timeNs + transfer.durationNs;
    },
  };
}

export const script: ExportFormat = {
  start(context) {
    const header = context.traffic.recording?.header;
    return header ? new RecordingScript(context, header) : captureScript(context);
  },
};
