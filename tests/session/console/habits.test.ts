import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { opensPort } from '../../../core/features/bench/feature';
import { completeLine } from '../../../core/session/console/completion';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { startRecording } from '../../../main/recording/record';
import { bridged } from '../../support/bench/workbench';
import { exported, fileWith } from '../../support/traffic';
import { yamlSession } from '../../support/yaml-board';
import { checkpointsOf, replayed } from '../../tools/recording/support';

const INLET = '{ name: inlet, chip: tmp75, address: 0x48 }';
const BOARD = `buses: { 3: [${INLET}, { chip: 24c02, address: 0x50 }] }`;
const HWMON = '/sys/class/hwmon/hwmon0';

/** The result of the last line, in a sensor's folder. */
function run(...lines: string[]) {
  const session = yamlSession(BOARD);
  return [`cd ${HWMON}`, ...lines].map((line) => session.executeNow(line)).at(-1)!;
}

describe('sudo', () => {
  const session = yamlSession(BOARD);

  test.each(['cat name', 'sleep 1', 'set inlet.temp1 3', 'sensors -s', 'cat a > b', 'bench connect 3 i2cdriver port'])(
    'leaves `%s` its traits',
    (line) => {
      const bare = session.parse(line);
      for (const wrapped of [`sudo ${line}`, `sudo -n -u root -- ${line}`, `sudo sh -c '${line}'`]) {
        const parsed = session.parse(wrapped);
        expect([parsed.kind, parsed.traits, opensPort(parsed)]).toEqual(['pipe', bare.traits, opensPort(bare)]);
      }
    },
  );

  test.each([
    ['echo 1 | sudo tee name', false],
    ['find . -exec cat {} + | sort | head', true],
  ])('whether `%s` only looks: %s', (line, looks) => expect(session.parse(line).traits.looks).toBe(looks));

  test('passes the gate of a real chip like any other write', async () => {
    const bench = await bridged(`- ${INLET}\n- { name: vr, chip: tps544b25, address: 0x24, inputs: { vout: 1.0 } }`);
    const file = `${bench.hwmon('inlet')}/temp1_max`;
    bench.traffic();
    for (const line of [
      `echo 61000 | sudo tee ${file}`,
      `sudo sh -c 'echo 61000 > ${file}'`,
      'sudo i2cset -f -y 3 0x48 3 0x3d w',
    ])
      expect(await bench.refusal(line)).toMatch(/^EROFS/);
    await bench.run('bench arm vr');
    expect(await bench.refusal('sudo reg vr VOUT_COMMAND 1.2')).toMatch(/^ERANGE/);
    expect(await bench.session.execute('sudo reg vr VOUT_COMMAND 1.0625')).toMatchObject({ awaitsConfirmation: true });
    const selectsPage = (write: string) => write.startsWith('24 00 ');
    expect(bench.writes().filter((write) => !selectsPage(write))).toEqual([]);
    await bench.run('bench confirm');
    expect(await bench.real('reg vr VOUT_COMMAND --value')).toBe('1.0625');
    await bench.run('bench arm inlet');
    await bench.run(`echo 61000 | sudo tee ${file}`);
    expect(await bench.real('reg inlet T_HIGH --value')).toBe('61');
  });
});

test('tee writes each file, and goes on past one that fails', () => {
  const line = 'echo 61000 | sudo tee temp1_{input,max,max_hyst}';
  expect(run(line)).toMatchObject({
    output: '61000\n',
    error: { code: 'EACCES', message: expect.stringMatching(/^tee: temp1_input/) },
  });
  expect(run(line, 'cat temp1_max*').output).toBe('61000\n61000\n');
});

test('braces make the bytes of a transfer', () => {
  const lines = ['i2ctransfer -f -y 3 w4@0x50 0 {7..9}', 'sleep 10ms', 'i2ctransfer -f -y 3 w1@0x50 0 r3'];
  expect(run(...lines).output).toBe('0x07 0x08 0x09\n');
});

test('find -L leaves out the links that run in circles, and says so', () => {
  expect(run('find -L /sys/class/hwmon -maxdepth 2 -name name')).toMatchObject({
    output: `${HWMON}/name\n`,
    error: null,
    stderr: expect.stringContaining('left out: 1'),
  });
});

test.each([
  ['sudo -i', 'EINVAL', /root already/],
  ['sudo -u daemon cat name', 'EINVAL', /only user is root/],
  ['sudo modprobe lm75', 'ENOENT', /^modprobe: command not found/],
  ["sh -c 'cat name' > temp1_max", 'EINVAL', /inside the quotes/],
  ['echo 1 > temp1_{max,max_hyst}', 'EINVAL', /ambiguous redirect; .*tee/],
  ['cat {1..10001}', 'E2BIG', /limit of 10,000 words/],
  ['cat {1..999999999999}', 'E2BIG', /limit of 10,000 words/],
  [`cat ${'{a,b}'.repeat(60)}`, 'E2BIG', /limit of 10,000 words/],
  ['cat {1..6000} {1..6000}', 'E2BIG', /limit of 10,000 words/],
  [`cat ${'{a,'.repeat(3000)}`, 'E2BIG', /limit of 4096 characters/],
  ['find . -newer name', 'EINVAL', /unknown test -newer\nusage: find/],
  ['find . -name temp*', 'EINVAL', /put a pattern in quotes/],
  ['find . -exec tee {} +', 'EINVAL', /runs only .*cat.*tee FILE/],
  ['echo 3 0x48 3 0 | xargs i2cset -f', 'EINVAL', /runs only/],
  ['grep -P x name', 'EINVAL', /unknown option -P\nusage: grep/],
  ['tail -f temp1_input', 'EINVAL', /"log FILE" follows/],
  ['dmesg -w', 'EINVAL', /"dmesg -c" prints what is new/],
  ['sort -k2.3 name', 'EINVAL', /whole fields/],
  ['tee temp1_max', 'EINVAL', /needs a pipe/],
])('`%.40s` fails with %s', (line, code, message) =>
  expect(run(line).error).toEqual({ code, message: expect.stringMatching(message) }),
);

test.each([
  ['su', 'sudo '],
  ['sudo i2cg', 'sudo i2cget '],
  ['echo 1 | sudo tee /sys/cl', 'echo 1 | sudo tee /sys/class/'],
  ['help fin', 'help find '],
  ['hist', 'history '],
])('Tab after "%s"', (typed, line) => expect(completeLine(yamlSession(BOARD), typed).line).toBe(line));

describe('history', () => {
  test('has what was given, once for a drag, and not the traffic of others', () => {
    const lines = [
      'history -c',
      'pwd',
      'pwd',
      'set inlet.temp1 1',
      'set inlet.temp1 2',
      'wire 3 start 0x90 stop',
      'sl',
    ];
    expect(run(...lines, 'history').output).toBe('    1  pwd\n    2  set inlet.temp1 2\n    3  sl\n    4  history\n');
  });

  test('keeps 500 lines, and counts on', () => {
    const lines = Array.from({ length: 600 }, (_, index) => `echo ${index}`);
    expect(run(...lines, 'history 2').output).toBe('  601  echo 599\n  602  history 2\n');
    expect(run(...lines, 'history | wc -l').output).toBe('500\n');
  });

  test('and `cd -` outlive a checkpoint and an edit', async () => {
    const first = yamlSession(BOARD);
    for (const line of [`cd ${HWMON}`, 'cd /']) first.executeNow(line);
    const session = new Session(STANDARD, first.board, { checkpoint: JSON.parse(JSON.stringify(first.checkpoint())) });
    await session.edit(yamlSession(`buses: { 3: [${INLET}] }`).board);
    expect(session.executeNow('cd -').output).toBe(`${HWMON}\n`);
    expect(session.executeNow('history').output).toBe(`    1  cd ${HWMON}\n    2  cd /\n    3  cd -\n    4  history\n`);
  });

  test('is the same in a replay, and at a moment that is reached from any checkpoint', async () => {
    const session = yamlSession(`${BOARD}\nbmc: {}`);
    session.executeNow('echo before');
    const file = fileWith('', 'history.rbrec');
    const recording = await startRecording(session, file, { onFailure: expect.fail, checkpointSpacing: 3 });
    const lines = ['sudo sleep 3', `cat ${HWMON}/temp1_input`, 'sleep 4'];
    for (const line of lines) await session.execute(line);
    const untilNs = session.nowNs - 1;
    const { output } = await session.execute('history');
    await recording.stop();
    expect(output.split('\n').map((line) => line.slice(7))).toEqual(['echo before', ...lines, 'history', '']);
    const outputs = [];
    await replayed(file, { onResult: (result) => outputs.push(result.output) });
    expect(outputs.at(-1)).toBe(output);
    const checkpoints = (await checkpointsOf(file)).filter(({ timeNs }) => timeNs <= untilNs);
    expect(checkpoints.length).toBeGreaterThan(2);
    for (const { offset } of checkpoints) {
      const scrubbed = (await replayed(file, { fromOffset: offset, untilNs })).session;
      expect((await scrubbed.execute('history')).output).toBe(output);
    }
  });
});

/** The first release made it, with `railbench run board.yaml first-release.txt --keep-going --record FILE`. */
describe("the first release's lines", () => {
  const file = path.join(import.meta.dirname, 'fixtures/first-release.rbrec');

  test('replay as they ran, with those that it refused', async () =>
    expect(await replayed(file)).toMatchObject({ difference: undefined, commandCount: 24 }));

  test('make no write in a script that they did not make then', async () => {
    const script = await exported(file, 'script');
    expect(script).toContain('# Left out, as it failed: sudo i2cset');
    expect(script).not.toMatch(/^[^#\n]*(?:sudo|tee|sh -c|61000)/m);
  });

  test.each([
    ['echo {a,b} temp{1..3}_input', '{a,b} temp{1..3}_input\n'],
    ['grep -E 0{3,4} temp1_max temp1_max_hyst', 'temp1_max:80000\ntemp1_max_hyst:75000\n'],
    ['grep -Ee0{3,4} temp1_max', '80000\n'],
    ['expect echo {a,b} is {a,b}', ''],
  ])('keep their braces today: %s', (line, output) =>
    expect(run(line)).toMatchObject({ output, error: null, stderr: expect.stringContaining('does not expand') }),
  );
});
