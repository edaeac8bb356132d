import { describe, expect, it } from 'vitest';
import { Random } from '../../../core/base/random';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { consoleOf, runningBoard } from '../plant/support';

const delayed = (fitted: string, more = '') => `
  buses:
    1:
      - { name: vr, chip: pmbus, address: 0x40, fitted: { TOFF_FALL: 0, ${fitted} } }
  plant:
    power:
      p12v: { kind: source, volts: 12 }
      b: { kind: regulator, from: p12v, volts: 1.8, chip: vr, enable: host.power }
      c: { kind: regulator, from: p12v, volts: 3.3, enable: b.good }
      ${more}
  `;

const lastEdgeMs = (edges: string) => 1000 * parseFloat(edges.split('\n').at(-1)!);

describe('a rail', () => {
  it.each([0.5, 3, 2 ** 17])('comes up after a TON_DELAY of %d ms, and the next rail with it', (delayMs) => {
    const { run, get } = runningBoard(delayed(`TON_DELAY: ${delayMs}, TON_RISE: 0`));
    run('set host.power 0', 'sleep 1', 'set host.power 1', `sleep ${delayMs * 1000 - 1}us`);
    expect([get('b.voltage'), get('c.voltage')]).toEqual([0, 0]);
    run('sleep 1us');
    expect(get('b.voltage')).toBeCloseTo(1.8, 2);
    expect(get('c.voltage')).toBe(3.3);
    expect(Number(run('delay host.power rise c.good rise'))).toBe(delayMs);
  });

  it('is good where its ramp passes POWER_GOOD_ON, and starts what it feeds where it passes that threshold', () => {
    const fed = 'd: { kind: regulator, from: b, volts: 0.5, min-input: 0.9 }';
    const { run, get } = runningBoard(delayed('TON_DELAY: 3, TON_RISE: 10, POWER_GOOD_ON: 1.35', fed));
    run('set host.power 0', 'sleep 1', 'set host.power 1', 'sleep 5.5ms');
    expect(get('b.voltage')).toBeCloseTo(0.45, 2);
    run('sleep 1');
    expect(Number(run('delay host.power rise b.good rise'))).toBeCloseTo(3 + (10 * 1.35) / 1.8, 2);
    run('expect delay host.power rise d.good rise between 8 8.051');
  });

  it('goes down for a pulse of 1 ms, and through its delay again', () => {
    const { run } = runningBoard(delayed('TON_DELAY: 3, TON_RISE: 0'));
    run('sleep 1234us', 'set host.power 0', 'sleep 1ms', 'set host.power 1', 'sleep 1');
    expect(run('delay c.good fall c.good rise')).toBe('4');
  });

  it("follows a profile's pulse between two of the wave's steps, in each round", () => {
    const files = { 'pulse.csv': 't,on\n0,1\n1.2345,1\n1.2345,0\n1.2355,0\n1.2355,1\n10,1\n' };
    const wave = 'waves: { host.power: { shape: profile, file: pulse.csv, repeat: true } }';
    const { session, run } = runningBoard(delayed('TON_DELAY: 3, TON_RISE: 0') + wave, files);
    const startMs = session.nowNs / 1e6;
    run('sleep 15');
    expect(lastEdgeMs(run('edges host.power')) - startMs).toBeCloseTo(11_235.5, 6);
    expect(run('delay c.good fall c.good rise')).toBe('4');
  });

  it('hiccups with one warning when its own load takes its power good away', () => {
    const { session, run } = runningBoard(`
      plant:
        power:
          p12v: { kind: source, volts: 12, limit: 10 }
          cpu: { kind: load, from: p12v, watts: 50, enable: p12v.good }
      `);
    run('set cpu.watts 500', 'sleep 1', 'set cpu.watts 50', 'sleep 10ms', 'expect get cpu.power is 50');
    const warnings = session.world.log.entries.filter(({ level }) => level !== 'info');
    expect(warnings.map(({ text }) => text)).toEqual([expect.stringMatching(/^p12v hiccups/)]);
  });
});

describe('an enable', () => {
  it('and the net of the same pin must both be high', () => {
    const { run, get } = runningBoard(delayed('TON_RISE: 0') + 'nets: { en: [vr.enable] }');
    const goodAfter = (line: string) => run(line, 'sleep 5ms') + get('c.good');
    const lines = ['set net.en 0', 'release net.en', 'set host.power 0'];
    expect(lines.map(goodAfter)).toEqual(['0', '1', '0']);
  });

  it("follows what is set or wired to an expander's input", () => {
    const { run, get } = runningBoard(`
      buses:
        1:
          - { name: exp, chip: pca9554, address: 0x20 }
      plant:
        power:
          p5v: { kind: source, volts: 5 }
          usb: { kind: switch, from: p5v, enable: [exp.pin0, exp.pin1] }
        wires: { exp.io1: host.power }
      `);
    const lines = ['set exp.io0 0', 'release exp.io0', 'set host.power 0'];
    expect(lines.map((line) => run(line) + get('usb.good'))).toEqual(['0', '1', '0']);
  });
});

describe('a sensor', () => {
  const THERMOSTAT = `
    buses:
      1:
        - { name: hot, chip: lm75, address: 0x48, driver: none }
    nets:
      cool: [hot.alert, rail.enable]
    plant:
      power:
        p12v: { kind: source, volts: 12 }
        rail: { kind: switch, from: p12v }
    `;

  it.each([
    [0x00, 1],
    [0x08, 2],
    [0x10, 4],
    [0x18, 6],
  ])('with the configuration %d trips at the end of conversion %d', (config, count) => {
    const { session, run } = runningBoard(THERMOSTAT);
    run(`i2cset -y 1 0x48 1 ${config}`, 'sleep 90m', 'set hot.temp1 90');
    const lastConversionMs = 100 * Math.floor(session.nowNs / 1e8);
    run('sleep 1');
    expect(lastEdgeMs(run('edges rail.good'))).toBeCloseTo(lastConversionMs + 100 * count, 5);
    expect(run('get rail.voltage')).toBe('0');
  });

  it('leaves no event on an idle board', () => {
    const { session, run } = runningBoard(THERMOSTAT);
    run('set hot.temp1 90', 'sleep 1');
    expect(session.world.scheduler.nextEventNs).toBe(Infinity);
  });
});

describe('SMBALERT#', () => {
  const BOARD = `
    buses:
      1:
        - { name: vr, chip: pmbus, address: 0x40 }
    bmc: {}
    `;

  it('is answered by the BMC at its edge', () => {
    const { session, run } = runningBoard(BOARD);
    run('sleep 2.7321');
    const [first, faultNs] = [session.hardware.trace.total, session.nowNs];
    run('set vr.temp1 115', 'sleep 10ms');
    expect(session.hardware.trace.get(first)).toMatchObject({ timeNs: faultNs, messages: [{ address: 0x0c }] });
    expect(run('edges i2c1.smbalert')).toMatch(/fall\n.*rise$/);
  });

  it('is not heard while it is forced high', () => {
    const { run } = runningBoard(BOARD);
    run('set i2c1.smbalert 1', 'set vr.temp1 115', 'sleep 500ms');
    expect(run('bmc events')).not.toContain('vr alert');
    run('release i2c1.smbalert', 'sleep 50ms', 'expect bmc events contains vr alert');
  });
});

describe.each([1, 3])('a sequence, with seed %d', (seed) => {
  const BOARD = `
    buses:
      1:
        - { name: vr0, chip: pmbus, address: 0x40, fitted: { TON_DELAY: 3, TON_RISE: 2, IOUT_OC_FAULT_RESPONSE: 0xf8 } }
        - { name: vr1, chip: pmbus, address: 0x41, fitted: { TON_DELAY: 1.5, TON_RISE: 4 } }
        - { name: hot, chip: tmp75, address: 0x48 }
        - { name: leds, chip: pca9552, address: 0x60, driver: none }
    nets:
      go: [host.power, vr0.enable]
      next: [a.good, hot.alert, vr1.enable]
      blink: [leds.pin0, lamp.enable]
    plant:
      power:
        p12v: { kind: source, volts: 12 }
        a: { kind: regulator, from: p12v, volts: 3.3, chip: vr0 }
        b: { kind: regulator, from: p12v, volts: 1, chip: vr1, heats: board }
        cpu: { kind: load, from: b, amps: 5, heats: board }
        lamp: { kind: load, from: a, amps: 1 }
      heat:
        board: { capacity: 0.1, resistance: 2, sensors: hot.temp1 }
    bmc: { poll: 50ms }
    `;
  const LINES = [
    ...['set host.power 0', 'set host.power 1', 'set host.power 1', 'set net.next 0', 'release net.next'],
    ...['set lamp.amps 900', 'set lamp.amps 1', 'set hot.temp1 99', 'release hot.temp1', 'power-cycle vr1'],
    ...['i2ctransfer -y 1 w3@0x60 0x12 0 0x80', 'i2cset -y 1 0x60 6 2', 'set net.leds.pin1 0', 'edges'],
  ];
  const random = new Random(seed);
  const steps = Array.from({ length: 30 }, () => ({
    line: LINES[random.below(LINES.length)],
    sleepNs: 1 + random.below([3e6, 12e6, 60e6][random.below(3)]),
  }));

  /** Every edge, transfer and answer, and the state at the end. `pause` may hand back another session. */
  function play(slices: (totalNs: number) => number[], pause = (session: Session) => session) {
    let { session } = runningBoard(BOARD);
    const seen: unknown[] = [];
    const watch = ({ hardware, world }: Session) => {
      hardware.nets.listeners.add(({ name, level }) => seen.push([world.scheduler.nowNs, name, level]));
      hardware.trace.listeners.add((transfer) => seen.push([transfer.timeNs, transfer.messages]));
    };
    watch(session);
    for (const { line, sleepNs } of steps) {
      seen.push(session.executeNow(line).output);
      for (const sliceNs of slices(sleepNs)) {
        consoleOf(session).run(`sleep ${sliceNs}ns`, 'nets', 'get vr0.output', 'get hot.alert');
        const next = pause(session);
        if (next !== session) watch((session = next));
      }
    }
    session.executeNow('history -c');
    session.world.scheduler.run('idle');
    return { seen, state: session.checkpoint() };
  }

  const inTwo = (totalNs: number) => [random.below(totalNs)].flatMap((firstNs) => [firstNs, totalNs - firstNs]);

  it('is the same however sleep is sliced, and from checkpoints along the way', () => {
    const whole = play((totalNs) => [totalNs]);
    expect(whole.state.hardware.nets!.nets['b.good'].edgesNs.length).toBeGreaterThan(3);
    expect(play((totalNs) => inTwo(totalNs).flatMap(inTwo))).toEqual(whole);
    let restoreCount = 0;
    const restored = (session: Session) => {
      if (!session.world.scheduler.idle) return session;
      restoreCount++;
      return new Session(STANDARD, session.board, { checkpoint: JSON.parse(JSON.stringify(session.checkpoint())) });
    };
    expect(play(inTwo, restored)).toEqual(whole);
    expect(restoreCount).toBeGreaterThan(15);
  }, 60_000);
});
