import { Errno } from '../../base/errno';
import { Withheld } from '../../hardware/real-part';
import type { Command } from '../../session/console/command';
import { refuse } from '../../session/console/options';
import { commandLine } from '../../session/console/words';
import type { Feature } from '../../session/feature';
import { BUS_VERBS } from './bus-verbs';
import { FILE_VERBS } from './file-verbs';
import { LINE_VERBS } from './line-verbs';
import type { Verb } from './verb';

const ALL_VERBS = { ...FILE_VERBS, ...BUS_VERBS, ...LINE_VERBS };
const VERBS = new Map<string, Verb>(Object.entries(ALL_VERBS));

export type VerbName = keyof typeof ALL_VERBS;

/** The console line for a call of the program with this name. */
export function programLine(name: string, verb: VerbName, args: readonly (string | number)[]): string {
  return commandLine(program.name, name, verb, ...args);
}

const program: Command = {
  name: 'program',
  usage: 'NAME CALL ARGUMENT...',
  summary: 'Makes one call of a program under railbench exec, as recordings hold them',
  traits: ([, verb]) => ({ looks: verb === 'read' || verb === 'read-at', relays: true }),
  complete: (_session, args) => (args.length === 1 ? [...VERBS.keys()] : []),
  *run(context, [, name, ...args]) {
    const verb = VERBS.get(name);
    if (!verb) throw refuse(program, `program: the calls are ${[...VERBS.keys()].join(', ')}`);
    if (args.length < verb.takes[0] || args.length > verb.takes[1])
      throw new Errno('EINVAL', `usage: program NAME ${name} ${verb.usage}`);
    try {
      yield* verb.run(context, args);
    } catch (error) {
      // The program itself learns only the errno.
      if (error instanceof Withheld) context.warn(error.message);
      throw error;
    }
  },
};

/** What the user's own programs ask of /sys, /dev/i2c-N and GPIO lines. */
export const programsFeature: Feature = { name: 'programs', commands: [program] };
