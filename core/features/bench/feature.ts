import { ADAPTER_KINDS, demoKind } from '../adapters/kinds';
import { deviceNames, usageError } from '../../session/console/arguments';
import type { Command } from '../../session/console/command';
import type { ParsedLine } from '../../session/console/command-table';
import { parseOptions, type OptionSpec } from '../../session/console/options';
import { formatTable } from '../../session/console/table';
import type { Feature } from '../../session/feature';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { didYouMean } from '../../base/suggest';
import { externalFeature } from '../external/feature';
import { Bench } from './bridge/bench';
import { DEVICE_VERBS } from './commands/devices';
import { DISCOVERY_VERBS } from './commands/discovery';
import { FORCE_VERBS } from './commands/force';
import { LINK_VERBS } from './commands/links';
import { SETTINGS_VERBS } from './commands/settings';
import type { Verb } from './commands/verb';
import { bridgesSection, cloneKey, voutBoundKey } from './stored/sections';
import { benchService } from './ports/services';

function allVerbs(): Verb[] {
  return [...LINK_VERBS, ...DEVICE_VERBS, ...FORCE_VERBS, ...DISCOVERY_VERBS, ...SETTINGS_VERBS];
}

function operandsOf({ usage }: Verb): string[] {
  return usage.replace(/\[--[^\]]*\]/g, '').match(/\S+/g) ?? [];
}

function optionSpec({ options = [] }: Verb): OptionSpec {
  return {
    letters: options.map((option) => option[0] + (option.endsWith(':') ? ':' : '')).join(''),
    long: Object.fromEntries(options.map((option) => [option.replace(':', ''), option[0]])),
  };
}

function candidatesFor(session: Session, operand: string = ''): string[] {
  if (operand.includes('BUS')) return [...session.kernel.adapters.keys()].map(String);
  if (operand.includes('KIND')) return ADAPTER_KINDS.map(({ name }) => name);
  if (operand.includes('CHIP')) return session.chips.map(({ name }) => name);
  if (operand.includes('PORT')) return session.use(benchFeature).state.ports.map(({ path }) => path);
  return operand.includes('DEVICE') ? deviceNames(session) : [];
}

const benchCommand: Command = {
  name: 'bench',
  usage: '[VERB ...]; "bench help" lists the verbs',
  summary: 'Works with real chips through a USB-I2C adapter',
  traits: ([name = 'status']) =>
    name === 'help' || name === '--help' ? { looks: true, describesProgram: true } : { looks: name === 'status' },
  complete(session, [name, ...args]) {
    if (name === undefined) return [...allVerbs().map((verb) => verb.name), 'help'];
    const operands = allVerbs().flatMap((verb) => (verb.name === name ? operandsOf(verb) : []));
    return candidatesFor(session, operands[args.length] ?? operands.find((operand) => operand.includes('...')));
  },
  *run(context, [name = 'status', ...args]) {
    const verbs = allVerbs();
    if (name === 'help' || name === '--help') {
      return context.print(
        formatTable(verbs.flatMap((verb) => [[`bench ${verb.name} ${verb.usage}`], [`    ${verb.summary}`]])),
      );
    }
    const verb = verbs.find((candidate) => candidate.name === name);
    const names = verbs.map((other) => other.name);
    if (!verb) throw new Errno('EINVAL', `bench has no "${name}"${didYouMean(name, names) || '; try "bench help"'}`);
    const command = { ...benchCommand, name: `bench ${name}`, usage: verb.usage };
    const parsed = verb.passesOptions
      ? { flags: '', values: {}, operands: args }
      : parseOptions(command, args, optionSpec(verb));
    const expected = operandsOf(verb);
    const least = expected.filter((operand) => !operand.startsWith('[')).length;
    const most = verb.usage.includes('...') ? Infinity : expected.length;
    if (parsed.operands.length < least || parsed.operands.length > most) throw usageError(command);
    yield* verb.run({ ...parsed, bench: context.session.use(benchFeature), context, print: context.print });
  },
};

/** Whether a line would open a port, or log in to a machine. A file that holds such a line must be asked about. */
export function opensPort(line: ParsedLine): boolean {
  if (line.kind === 'refused') return false;
  const calls =
    line.kind === 'plain'
      ? [line]
      : line.stages.map(({ command, words }) => ({ command, args: words.slice(1).map(({ text }) => text) }));
  return calls.some(({ command, args: [verb, bus, kind] }) => {
    // After an option, the word in the kind's place is that option's value.
    const isDemo = kind === demoKind.name && !bus.startsWith('-');
    return command === benchCommand && (verb === 'reconnect' || (verb === 'connect' && !isDemo));
  });
}

export const benchFeature: Feature<Bench> = {
  name: 'bench',
  requires: [externalFeature],
  services: [benchService],
  commands: [benchCommand],
  sections: [bridgesSection],
  deviceKeys: [voutBoundKey, cloneKey],
  create: (session) => new Bench(session),
};
