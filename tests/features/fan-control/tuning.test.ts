import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fanControlFeature } from '../../../core/features/fan-control/feature';
import { readPidFile } from '../../../core/features/fan-control/pid-file';
import { figuresOf } from '../../../core/features/fan-control/response';
import { responseViews } from '../../../core/features/fan-control/view';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { record } from '../../support/traffic';
import { yamlBoard } from '../../support/yaml-board';
import { replayed } from '../../tools/recording/support';
import { consoleOf, runningBoard } from '../plant/support';
import { BOARD, controlled, loop, pid, pidFile, table } from './support';

const CPU = loop('cpu-pid', 'temp', 70, pid({ proportionalCoeff: -3, integralCoeff: -0.1 }));
const STEPS = loop('steps', 'stepwise', 0, table([80, 90], [10, 60]));
const FILES = { 'pid.json': pidFile([CPU, STEPS]) };

describe('tuning', () => {
  it('acts at once, by a key of either form, and can be taken back', () => {
    const { run } = controlled([CPU]);
    expect(run('set probe.temp1 80', 'fans tune cpu-pid i 0 PCoefficient -5', 'sleep 3', 'bmc zone zone0')).toBe('50');
    expect(run('fans tune cpu-pid')).toMatch(/^proportionalCoeff +-5 +was -3$/m);
    expect(run('fans loops')).toMatch(/cpu-pid +temp +80 +70 +50 +leads, tuned/);
    expect(run('fans reset', 'fans tune cpu-pid proportionalCoeff')).toBe('-3');
  });

  it('changes nothing unless all of the line is right', () => {
    const { run } = controlled([CPU, STEPS]);
    expect(() => run('fans tune cpu-pid p -9 slewneq 1')).toThrow('did you mean "slewNeg"');
    expect(() => run('fans tune cpu-pid p 1e300')).toThrow('between');
    expect(() => run('fans tune steps reading 1,2,3')).toThrow('as many steps');
    expect(run('fans loops')).not.toContain('tuned');
  });

  it('gives back the file with only the changes in it', () => {
    const text = `// rev B\n${FILES['pid.json']}`;
    const { run } = runningBoard(BOARD, { 'pid.json': text });
    const json = run('fans tune cpu-pid p -4.5 setpoint 65', 'fans json');
    expect(json).toBe(text.replace('Coeff": -3', 'Coeff": -4.5').replace('"setpoint": 70', '"setpoint": 65'));
  });

  it('gives JSON that reads back as what runs', () => {
    const { run, session } = controlled([CPU, STEPS]);
    const number = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value + 0);
    fc.assert(
      fc.property(number, fc.array(number, { minLength: 1, maxLength: 20 }), (d, steps) => {
        const json = run(`fans tune cpu-pid d ${d}`, `fans tune steps reading ${steps} output ${steps}`, 'fans json');
        expect(readPidFile(json, 'x').loops.map(({ coefficients }) => coefficients)).toEqual(
          session.use(fanControlFeature).loops.map(({ coefficients }) => coefficients),
        );
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});

describe('the guessed plant', () => {
  it('closes the loop, answers a load, and lets go of the inputs', () => {
    const { run, get } = controlled([CPU]);
    expect(run('fans plant on')).toContain('a guess');
    run('sleep 8m');
    expect(get('probe.temp1')).toBeCloseTo(70, 0);
    const duty = Number(run('bmc zone zone0'));
    expect(Number(run('set load.cpu 120', 'sleep 5m', 'bmc zone zone0'))).toBeGreaterThan(duty + 15);
    expect(get('probe.temp1')).toBeCloseTo(70, 0);
    expect(run('bmc events')).toBe('');
    expect(run('fans plant off', 'get probe.temp1')).toBe('40');
  });

  it("as a board's own plant, does the same and leaves nothing to guess", () => {
    const guessed = runningBoard(BOARD, FILES);
    const own = runningBoard(`${BOARD}${guessed.run('fans plant yaml')}`, FILES);
    guessed.run('fans plant on');
    for (const { run } of [guessed, own]) run('bmc zone zone0 30', 'sleep 6m');
    expect(own.get('probe.temp1')).toBeGreaterThan(75);
    expect(guessed.get('probe.temp1')).toBeCloseTo(own.get('probe.temp1'), 1);
    expect(() => own.run('fans plant on')).toThrow('nothing to guess');
  });
});

describe('a step response', () => {
  it('has the overshoot and settling time of the textbook', () => {
    // A damping ratio of 0.3 overshoots by exp(-πζ/√(1-ζ²)) = 37.2%; a first-order lag is within 5% after 3 lags.
    const times = Array.from({ length: 3000 }, (_, index) => index / 100);
    const swing = Math.sqrt(1 - 0.3 ** 2);
    const ringing = times.map(
      (t) => -10 + 10 * Math.exp(-0.3 * t) * (Math.cos(swing * t) + (0.3 / swing) * Math.sin(swing * t)),
    );
    expect(figuresOf(ringing).overshoot).toBeCloseTo(3.72, 1);
    expect(figuresOf(times.map((t) => 1 - Math.exp(-t))).settlingSamples).toBe(300);
    expect(figuresOf(times.map((t) => Math.sin(t))).settlingSamples).toBeNull();
  });

  it('tells two tunings apart, and puts back what it changed', () => {
    const { run, get, session } = controlled([CPU]);
    expect(run('fans plant on', 'fans step cpu-pid setpoint 65')).toBe('the response is ready after "sleep 601"');
    expect(() => run('fans tune cpu-pid p -1')).toThrow('under way');
    run('sleep 601', 'fans tune cpu-pid p -1 i -0.3', 'fans step cpu-pid setpoint 65', 'sleep 601');
    const [calm, lively] = responseViews(session.use(fanControlFeature));
    expect([calm.final, lively.final].map(Math.round)).toEqual([65, 65]);
    expect(lively.overshoot).toBeGreaterThan(calm.overshoot + 1);
    expect(run('fans steps')).toMatch(/^2 +cpu-pid +setpoint 65 .* proportionalCoeff -1, integralCoeff -0.3$/m);
    run('set load.cpu 90', 'fans step cpu-pid load 130 10', 'sleep 15');
    expect(get('load.cpu')).toBe(130);
    expect(run('fans step cancel', 'get load.cpu')).toBe('90');
  });

  it('gives an input back to the plant, which has moved on meanwhile', () => {
    const { run, get } = controlled([CPU]);
    run('fans plant on', 'fans step cpu-pid probe.temp1 90 10', 'sleep 21', 'set load.cpu 0', 'sleep 900');
    // With no heat, the part is as warm as the air.
    expect(get('probe.temp1')).toBeCloseTo(25, 0);
  });
});

describe('in the middle of a step', () => {
  const LINES = ['fans plant on', 'fans tune cpu-pid p -6', 'fans step cpu-pid load 130 20', 'sleep 30.05'];
  const AFTER = ['sleep 20', 'fans steps', 'fans loops', 'get load.cpu'];

  it('a checkpoint carries on the same, and so does a recording', async () => {
    const board = runningBoard(BOARD, FILES);
    board.run(...LINES);
    const checkpoint = JSON.parse(JSON.stringify(await board.session.whenIdle(() => board.session.checkpoint())));
    const again = consoleOf(new Session(STANDARD, board.session.board, { checkpoint }));
    expect(AFTER.map((line) => again.run(line))).toEqual(AFTER.map((line) => board.run(line)));
    const file = await record(runningBoard(BOARD, FILES).session, [...LINES, ...AFTER]);
    expect((await replayed(file)).difference).toBeUndefined();
  });

  it('an edit of the board keeps the tuning, the plant and the step', async () => {
    const { run, session } = runningBoard(BOARD, FILES);
    run(...LINES);
    await session.edit(yamlBoard(BOARD.replaceAll('probe', 'diode'), FILES));
    expect(run('get load.cpu')).toBe('130');
    expect(run('sleep 20', 'fans steps')).toContain('proportionalCoeff -6');
    expect(Number(run('get diode.temp1'))).toBeGreaterThan(55);
  });
});
