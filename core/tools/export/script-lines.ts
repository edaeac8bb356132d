import type { CommandResult } from '../../session/console/command';
import { shellFeature } from '../../session/console/shell';
import { CommandTable, type ParsedLine } from '../../session/console/command-table';
import type { Session } from '../../session/session';
import type { EarlierCommand } from '../recording/entries';
import { bridgingCommands } from '../../features/bench/stored/sections';
import { oneLine } from '../../base/text';
import { quoteWord } from '../../session/console/words';
import { isErrnoCode } from '../../base/errno';
import { formatSeconds } from '../../base/time';

const KEYWORDS = ['is', 'contains', 'between', 'fails', 'within'];

export function sleepLine(durationNs: number): string {
  return durationNs > 0 ? `sleep ${formatSeconds(durationNs, 9).replace(/\.?0+$/, '')}\n` : '';
}

const unlikeKeyword = (word: string): string => (KEYWORDS.includes(word) ? `'${word}'` : word);

/** The command without its comment, and with quotes round any word that `expect` would take for its own. */
function asSubject(line: Exclude<ParsedLine, { kind: 'refused' }>): string {
  const typed =
    line.kind === 'plain'
      ? [line.command.name, ...line.args]
      : line.words.map(({ start, end }) => line.text.slice(start, end));
  return typed.map(unlikeKeyword).join(' ');
}

/** A line that does what the command did, and passes if it ends as the command did. Empty if there can be none. */
export function checkedLine(
  line: ParsedLine,
  output: string,
  error: Pick<NonNullable<CommandResult['error']>, 'code'> | null,
): string {
  if (line.kind === 'refused' || (line.kind === 'pipe' && line.words.length === 0)) return '';
  if (line.traits.checks) return error ? '' : `${line.text}\n`;
  if (error) return isErrnoCode(error.code) ? `expect ${asSubject(line)} fails ${error.code}\n` : '';
  const text = output.trim().replace(/\s+/g, ' ');
  if (text === '' || line.traits.describesProgram) return `${line.text}\n`;
  return `expect ${asSubject(line)} is ${unlikeKeyword(quoteWord(text))}\n`;
}

/** Turns commands into lines that give them at their times. */
export class ScriptWriter {
  private readonly commands: CommandTable;
  private readonly formerCommands: CommandTable;
  /** The commands that `railbench run` gives by itself, for the bridges of the board file. */
  private readonly bridging: string[];

  /** `nowNs` is where the script starts. Only one that starts with the board has its bridges connected for it. */
  constructor(
    session: Session,
    public nowNs: number,
    startsWithBoard: boolean,
  ) {
    this.commands = session.use(shellFeature).commands;
    this.formerCommands = new CommandTable(session.equipment.features, true);
    this.bridging = startsWithBoard ? bridgingCommands(session.board).map(({ line }) => line) : [];
  }

  /** `output` is what to expect of it, if anything. */
  linesFor({ timeNs, endNs, line, error }: EarlierCommand, output: string = ''): string {
    const given = line.replace(/[\r\n]+/g, ' ');
    // An older release found no `sudo` or `tee`. A script must not make the write that it never made.
    const mayBeUnknown = error === 'ENOENT' && endNs === timeNs;
    const parsed = (mayBeUnknown ? this.formerCommands : this.commands).parse(given);
    if (parsed.traits.waitsNs !== undefined) return '';
    if (line === this.bridging[0]) {
      this.bridging.shift();
      this.nowNs += endNs - timeNs;
      return '';
    }
    const failure = error === null ? null : { code: error };
    const text = checkedLine(parsed, output, failure);
    if (text === '') return failure ? `# Left out, as it failed: ${oneLine(line)}\n` : '';
    const wait = this.sleepUntil(timeNs);
    this.nowNs = endNs;
    return wait + text;
  }

  sleepUntil(timeNs: number): string {
    const line = sleepLine(timeNs - this.nowNs);
    this.nowNs = Math.max(this.nowNs, timeNs);
    return line;
  }
}

/** The commands with which a recording's script brings a fresh board to the recording's start. */
export function linesBeforeStart(booted: Session, earlier: readonly EarlierCommand[], startNs: number): string[] {
  const writer = new ScriptWriter(booted, booted.nowNs, true);
  const text = earlier.map((command) => writer.linesFor(command)).join('') + writer.sleepUntil(startNs);
  return text.split('\n').flatMap((line) => (/^\s*(#|$)/.test(line) ? [] : [line.trim()]));
}

/** A failure counts where it used the bus, or was a question that a later command may answer. A slip does not. */
function hadEffect({ error, timeNs, endNs }: EarlierCommand): boolean {
  return error === null || error === 'EPERM' || endNs > timeNs;
}

/** A session's commands, as far apart as they were. */
export function scriptOfCommands(session: Session, all: readonly EarlierCommand[]): string {
  const commands = all.filter(hadEffect);
  const writer = new ScriptWriter(session, commands[0]?.timeNs ?? 0, true);
  return commands.map((command) => writer.linesFor(command)).join('') + writer.sleepUntil(commands.at(-1)?.endNs ?? 0);
}
