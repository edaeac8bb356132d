import type { Feature, Subsystem } from '../session/feature';
import { allFeatures } from '../session/features';
import type { Session } from '../session/session';
import { Errno } from '../sim/errno';
import { didYouMean } from '../sim/suggest';
import { attempt, type Task } from '../sim/task';
import type { Command, CommandResult } from './command';
import { simulationCommands } from './commands/simulation';

/** Reads console lines and runs their commands. */
export class Shell implements Subsystem {
  readonly commands: ReadonlyMap<string, Command>;

  constructor(private readonly session: Session) {
    const commands = allFeatures().flatMap((feature) => feature.commands ?? []);
    this.commands = new Map(commands.map((command) => [command.name, command]));
  }

  save(): null {
    return null;
  }

  *run(line: string): Task<CommandResult> {
    const [name, ...args] = line.trim().split(/\s+/);
    const command = this.commands.get(name);
    let output = '';
    const outcome = command
      ? yield* attempt(command.run({ session: this.session, print: (text) => void (output += text) }, args))
      : new Errno('ENOENT', `${name}: command not found${didYouMean(name, this.commands.keys())}`);
    const error = outcome instanceof Errno ? { code: outcome.code, message: outcome.message } : null;
    return { command: line, output, error };
  }
}

export const shellFeature: Feature<Shell> = {
  name: 'shell',
  commands: simulationCommands,
  create: (session) => new Shell(session),
};
