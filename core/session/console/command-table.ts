import { checkUnique } from '../../board/equipment';
import { Errno } from '../../base/errno';
import { didYouMean } from '../../base/suggest';
import type { Feature } from '../feature';
import { expandBraces } from './braces';
import type { Command, Traits } from './command';
import { expectCommand, parseExpectation, type Expectation } from './expect';
import { formerCommands } from './former-commands';
import { helpCommand } from './help';
import { NULL_DEVICE, parsePipeline, type Stage } from './pipeline';
import { expansionWarning, splitPlainLine, splitWords, type Word } from './words';
import { isWrapper, sudoCommand, unwrapped } from './wrappers';

export type CommandStage = Stage & { command: Command };

/** A console line, read once. */
export type ParsedLine = { readonly text: string; readonly traits: Traits } & (
  | { readonly kind: 'plain'; readonly command: Command; readonly args: readonly string[] }
  | {
      readonly kind: 'pipe';
      readonly words: readonly Word[];
      readonly stages: readonly CommandStage[];
      readonly expectation?: Expectation;
      /** That it means something else in a shell. */
      readonly warning?: string;
    }
  | { readonly kind: 'refused'; readonly failure: Errno }
);

const UNKNOWN: Traits = {};
const HARMLESS: Traits = { looks: true };

function traitsOf({ traits = UNKNOWN }: Command, args: readonly string[]): Traits {
  try {
    return typeof traits === 'function' ? traits(args) : traits;
  } catch (error) {
    if (error instanceof Errno) return UNKNOWN;
    throw error;
  }
}

function traitsOfPipe(stages: readonly CommandStage[]): Traits {
  const each = stages.map(({ command, words, outputFile }) => {
    const own = traitsOf(
      command,
      words.slice(1).map(({ text }) => text),
    );
    return outputFile && outputFile.text !== NULL_DEVICE ? { meddles: own.meddles } : own;
  });
  if (each.length === 1) return each[0];
  return {
    looks: each.every(({ looks }) => looks),
    meddles: each.some(({ meddles }) => meddles),
    describesProgram: each.some(({ describesProgram }) => describesProgram),
  };
}

function withBracesExpanded(stage: CommandStage): CommandStage {
  const { command, words, outputFile } = stage;
  const args = words.slice(1).map(({ text }) => text);
  const isWanted = ({ text }: Word): boolean => command.expandsBraces?.(text, args) ?? command.takesPaths === true;
  const targets = outputFile ? expandBraces([outputFile], () => true) : [];
  if (outputFile && targets.length !== 1) {
    const mend = '"echo VALUE | tee FILE..." writes to several';
    throw new Errno('EINVAL', `${outputFile.text}: ambiguous redirect; ${mend}`);
  }
  return { ...stage, words: expandBraces(words, isWanted), outputFile: targets[0] };
}

function wordsIn(stages: readonly Stage[]): Word[] {
  return stages.flatMap(({ words, outputFile }) => (outputFile ? [...words, outputFile] : words));
}

/** The commands of some features, and the one reader of console lines. It needs no session. */
export class CommandTable {
  readonly byName: ReadonlyMap<string, Command>;

  /** `isFormer` is for what was recorded before `Edition.ShellHabits`. */
  constructor(
    features: readonly Feature[],
    private readonly isFormer: boolean = false,
  ) {
    const present = [...features.flatMap((feature) => feature.commands ?? []), sudoCommand];
    const commands = isFormer ? formerCommands(present) : present;
    commands.push(expectCommand, helpCommand(commands));
    checkUnique(
      'commands',
      commands.map(({ name }) => name),
    );
    this.byName = new Map(commands.map((command) => [command.name, command]));
  }

  parse(text: string): ParsedLine {
    try {
      const plain = splitPlainLine(text);
      if (!plain || plain[0] === expectCommand.name || isWrapper(plain[0]))
        return this.parseWords(text, splitWords(text));
      const command = this.find(plain[0]);
      const args = plain.slice(1);
      return { text, traits: traitsOf(command, args), kind: 'plain', command, args };
    } catch (failure) {
      if (failure instanceof Errno) return { text, traits: HARMLESS, kind: 'refused', failure };
      throw failure;
    }
  }

  private parseWords(text: string, words: readonly Word[]): ParsedLine {
    if (words.length === 0) return { text, traits: HARMLESS, kind: 'pipe', words, stages: [] };
    if (words[0].text !== expectCommand.name) {
      const stages = this.stagesOf(words);
      return {
        text,
        traits: traitsOfPipe(stages),
        kind: 'pipe',
        words,
        stages,
        warning: expansionWarning(wordsIn(stages)),
      };
    }
    const expectation = parseExpectation(words.slice(1));
    const stages = this.stagesOf(expectation.command);
    const warning = expansionWarning([...wordsIn(stages), ...words.slice(1 + expectation.command.length)]);
    return { text, traits: traitsOf(expectCommand, []), kind: 'pipe', words, stages, expectation, warning };
  }

  /** Throws for a name that is no command, so that a slip cannot pass as the failure that `expect` waits for. */
  private stagesOf(words: readonly Word[]): CommandStage[] {
    const withCommand = (stage: Stage): CommandStage => ({ ...stage, command: this.find(stage.words[0].text) });
    const stages = parsePipeline(words);
    return this.isFormer ? stages.map(withCommand) : stages.flatMap(unwrapped).map(withCommand).map(withBracesExpanded);
  }

  private find(name: string): Command {
    const command = this.byName.get(name);
    if (command) return command;
    throw new Errno('ENOENT', `${name}: command not found${didYouMean(name, this.byName.keys()) || '; try help'}`);
  }
}
