import { Errno } from '../../base/errno';
import { counted } from '../../base/text';
import { SECOND_NS } from '../../base/time';
import { durationArgumentNs, numberArgument, usageError } from '../../session/console/arguments';
import type { Command } from '../../session/console/command';
import { formatTable } from '../../session/console/table';
import type { Session } from '../../session/session';
import { coefficientsOf, type Coefficient } from './config';
import type { FanControl } from './fan-control';
import { guessYaml } from './guess-yaml';
import { loopJson, tunedJson } from './json';
import type { Changes, Loop } from './loop';
import type { Stimulus } from './steps';
import { inputsOf, loopView, responseViews, zoneViews } from './view';

/** Gives what it prints, or undefined for arguments that it does not take. */
type Action = (control: FanControl, args: readonly string[], session: Session) => string | undefined;

const USUAL_STEP_NS = 300 * SECOND_NS;
const SHORTEST_STEP_NS = SECOND_NS;

const cell = (value: number | null): string => (value === null ? '-' : String(Number(value.toFixed(2))));

function valueOf(key: Coefficient, text: string): number | number[] {
  return key === 'readings' || key === 'outputs' ? text.split(',').map(numberArgument) : numberArgument(text);
}

function changesIn(loop: Loop, words: readonly string[]): Changes {
  const keys = words.filter((_word, index) => index % 2 === 0).map((word) => loop.coefficientNamed(word));
  return Object.fromEntries(keys.map((key, index) => [key, valueOf(key, words[2 * index + 1])]));
}

function steppedBy(control: FanControl, loop: Loop, what: string, session: Session): Stimulus['inputs'] {
  if (what === 'setpoint') {
    // This refuses a loop that has none.
    loop.coefficientNamed(what);
    return what;
  }
  if (what !== 'load') return [session.signals.findInput(what).name];
  const loads = inputsOf(control, loop).flatMap(({ name }) => control.guessedPlant.loadOf(name)?.name ?? []);
  if (loads.length > 0) return loads;
  const cause = control.guessedPlant.isOn
    ? 'has no warm part in the guessed plant'
    : 'has no load until "fans plant on"';
  throw new Errno('EINVAL', `${loop.id} ${cause}; or name an input to step`);
}

const ACTIONS: Record<string, Action> = {
  zones(control, args) {
    if (args.length > 0) return undefined;
    const rows = zoneViews(control).map(({ name, dutyPercent, mode, demand, leader }) => [
      name,
      `${cell(dutyPercent)}%`,
      mode,
      cell(demand),
      leader,
    ]);
    return formatTable([['ZONE', 'DUTY', 'MODE', 'DEMAND', 'LED BY'], ...rows]);
  },
  loops(control, args) {
    if (args.length > 0) return undefined;
    const rows = zoneViews(control).flatMap((zone) =>
      zone.loops.map(({ name, kind, reading, setpoint, output, leads, isTuned, idle }) => [
        ...[zone.name, name, kind, cell(reading), cell(setpoint), cell(output)],
        [leads && 'leads', isTuned && 'tuned', idle].filter(Boolean).join(', '),
      ]),
    );
    return formatTable([['ZONE', 'LOOP', 'KIND', 'READING', 'SETPOINT', 'OUTPUT'], ...rows]);
  },
  tune(control, [id, ...words]) {
    if (id === undefined || (words.length > 1 && words.length % 2 === 1)) return undefined;
    const loop = control.loopNamed(id);
    if (words.length === 1) return `${String(loop.coefficients[loop.coefficientNamed(words[0])])}\n`;
    if (words.length === 0) {
      const { coefficients } = loopView(control, loop);
      return formatTable(
        coefficients.map(({ key, value, written }) => [key, value, value === written ? '' : `was ${written}`]),
      );
    }
    control.steps.requireIdle();
    loop.tune(changesIn(loop, words));
    return '';
  },
  reset(control, [id, ...rest]) {
    if (rest.length > 0) return undefined;
    control.steps.requireIdle();
    for (const loop of id === undefined ? control.loops : [control.loopNamed(id)]) loop.changes = {};
    return '';
  },
  json(control, [id, ...rest], { board }) {
    if (rest.length > 0) return undefined;
    return id === undefined ? tunedJson(board, control.loops) : loopJson(control.loopNamed(id));
  },
  plant(control, [verb, ...rest]) {
    const { guessedPlant } = control;
    if (rest.length > 0 || !['on', 'off', 'yaml', undefined].includes(verb)) return undefined;
    if (verb === undefined) return guessedPlant.isOn ? 'on\n' : 'off\n';
    if (verb === 'yaml') return guessYaml(control.guess(), control.outputs);
    control.steps.requireIdle();
    if (verb === 'off') {
      guessedPlant.turnOff();
      return '';
    }
    const { fans, parts } = control.guess();
    if (fans.length + parts.length === 0) {
      throw new Errno(
        'EINVAL',
        "there is nothing to guess: no loop has an input that the board's own plant leaves free",
      );
    }
    guessedPlant.turnOn();
    return `a guess, from the loops alone: ${counted(fans.length, 'fan')} and ${counted(parts.length, 'temperature')}\n`;
  },
  step(control, [id, what, value, duration, ...rest], session) {
    if (id === 'cancel' && what === undefined) {
      control.steps.end();
      return '';
    }
    if (value === undefined || rest.length > 0) return undefined;
    const loop = control.loopNamed(id);
    const [input] = inputsOf(control, loop);
    if (!input) throw new Errno('ENODATA', `${id} does not run; "fans loops" says why`);
    const durationNs = duration === undefined ? USUAL_STEP_NS : durationArgumentNs(duration);
    if (durationNs < SHORTEST_STEP_NS) throw new Errno('EINVAL', 'a step lasts at least 1s');
    const stimulus = { inputs: steppedBy(control, loop, what, session), value: numberArgument(value) };
    const about = { loop: id, stimulus: `${what} ${stimulus.value}`, tuning: loop.describeChanges() };
    control.steps.begin(stimulus, { ...about, unit: control.sensors.unitOf(input.name) }, durationNs);
    return `the response is ready after "sleep ${control.steps.remainingSeconds}"\n`;
  },
  steps(control, args) {
    if (args.join() === 'clear') {
      control.steps.state.responses = [];
      return '';
    }
    if (args.length > 0) return undefined;
    const rows = responseViews(control).map((one) => [
      ...[String(one.number), one.loop, one.stimulus, cell(one.start), cell(one.final), cell(one.overshoot)],
      one.settlingSeconds === null ? 'not yet' : `${cell(one.settlingSeconds)} s`,
      [one.tuning || 'as written', one.caveat].filter(Boolean).join('; '),
    ]);
    return formatTable([['#', 'LOOP', 'STEP', 'FROM', 'TO', 'OVERSHOOT', 'SETTLED', 'TUNING'], ...rows]);
  },
};

function onlyLooks([verb = 'zones', ...args]: readonly string[]): boolean {
  if (verb === 'tune') return args.length <= 2;
  if (verb === 'plant' || verb === 'steps') return args.length === 0 || args[0] === 'yaml';
  return ['zones', 'loops', 'json'].includes(verb);
}

export function fansCommand(controlOf: (session: Session) => FanControl): Command {
  const command: Command = {
    name: 'fans',
    usage:
      '[zones] | loops | tune LOOP [KEY [VALUE]]... | reset [LOOP] | json [LOOP] | plant [on | off | yaml] | ' +
      'step LOOP (setpoint | load | INPUT) VALUE [TIME] | step cancel | steps [clear]',
    summary: "Shows and tunes phosphor-pid-control's zones and loops",
    traits: (args) => ({ looks: onlyLooks(args) }),
    complete(session, [verb, id, ...rest]) {
      const { loops } = controlOf(session);
      const loop = loops.find((one) => one.id === id);
      if (verb === undefined) return Object.keys(ACTIONS);
      if (verb === 'plant') return id === undefined ? ['on', 'off', 'yaml'] : [];
      if (!['tune', 'reset', 'json', 'step'].includes(verb)) return [];
      if (id === undefined) return loops.map((one) => one.id);
      if (verb === 'step' && rest.length === 0) return ['setpoint', 'load', ...session.signals.names(false)];
      return loop && verb === 'tune' && rest.length % 2 === 0
        ? coefficientsOf(loop.config).map((key) => loop.keyOf(key))
        : [];
    },
    *run({ session, print }, [verb = 'zones', ...args]) {
      const control = controlOf(session);
      if (!Object.hasOwn(ACTIONS, verb)) throw usageError(command);
      if (control.zones.length === 0) {
        throw new Errno(
          'ENODEV',
          'this board has no zone of phosphor-pid-control; give --entity-manager or --pid-config',
        );
      }
      const output = ACTIONS[verb](control, args, session);
      if (output === undefined) throw usageError(command);
      print(output);
    },
  };
  return command;
}
