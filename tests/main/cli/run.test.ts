import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, test } from 'vitest';
import { folderWith, railbench, startRailbench } from '../../support/cli';

const BOARD = `railbench: 1
name: Riser
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
    - { name: raw, chip: tmp105, address: 0x49, driver: none }
`;
const READ = 'cat /sys/class/hwmon/hwmon0/temp1_input';
const cwd = folderWith({ 'board.yaml': BOARD });

function run(script: string, ...options: string[]) {
  const folder = folderWith({ 'board.yaml': BOARD, 'test.rb': script });
  const read = (name: string) => readFileSync(path.join(folder, name), 'utf8');
  return { ...railbench(['run', 'board.yaml', 'test.rb', ...options], { cwd: folder }), read };
}

describe('run', () => {
  test('prints one line of JSON for each command, and none for comments', () => {
    const { status, stdout } = run(`# start\n\n${READ}\ni2cget -y 3 0x50 0\nsleep 1\n`, '--json', '--keep-going');
    expect(status).toBe(1);
    expect(stdout.split('\n', 3).map((line) => JSON.parse(line))).toEqual([
      { command: READ, output: '24500\n', error: null },
      { command: 'i2cget -y 3 0x50 0', output: '', error: { code: 'ENXIO', message: 'Error: Read failed' } },
      { command: 'sleep 1', output: '', error: null },
    ]);
  });

  test('stops at a failed expectation, and shows the line, the expected and the actual value', () => {
    expect(run(`echo one\n\nexpect ${READ} is 30000\necho two\n`)).toMatchObject({
      status: 1,
      stdout: 'one\n',
      stderr: `test.rb:3: expected "30000", got "24500"\n  > expect ${READ} is 30000\n`,
    });
  });

  test('--junit reports expectations and failures, with text kept as text', () => {
    const script = `expect ${READ} is 24500\nexpect echo -e '<a>\\x01' is "&"\ncat /nothing\necho fine\n`;
    const xml = run(script, '--junit', 'out/report.xml', '--keep-going').read('out/report.xml');
    expect(xml).toContain('<testsuite name="test.rb" tests="3" failures="1" errors="1"');
    expect(xml).toContain(
      '<failure type="EXPECT" message="expected &#34;&#38;&#34;, got &#34;&#60;a&#62;\\u0001&#34;">',
    );
    expect(xml).toContain('<error type="ENOENT"');
  });

  test('--junit never overwrites the script', () => {
    const { status, read } = run('echo one\n', '--junit', './test.rb');
    expect([status, read('test.rb')]).toEqual([2, 'echo one\n']);
  });

  test.each([
    [['run', 'absent.yaml'], /^absent\.yaml: /],
    [['run', 'board.yaml', 'absent.rb'], /^([A-Z]:\\.*\\)?absent\.rb: no such file/],
    [['run', 'board.yaml', '.'], /^\.: this is a folder/],
    [['run', 'board.yaml', '--seed', 'x'], /whole number/],
    [['run'], /missing required argument/],
  ])('%j is bad input', (args, message) => {
    const { status, stderr } = railbench(args, { cwd });
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('answers each line of a pipe before the next is written, and stops at a failure with the pipe still open', async () => {
    const child = startRailbench(['run', 'board.yaml'], { cwd });
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    for (const word of ['one', 'two']) {
      child.stdin.write(`echo ${word}\n`);
      expect((await answers.next()).value).toBe(word);
    }
    child.stdin.write('cat /nothing\n');
    expect(await once(child, 'exit')).toEqual([1, null]);
  });

  test('ends quietly when its reader leaves', async () => {
    const folder = folderWith({ 'board.yaml': BOARD, 'long.rb': 'help\n'.repeat(5000) });
    const child = startRailbench(['run', 'board.yaml', 'long.rb'], { cwd: folder });
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
  });
});

describe('tree', () => {
  test('--json gives each device its place, driver and hwmon folder', () => {
    const common = { bus: 3, controller: 3, via: [], compatible: null };
    const hwmon = expect.stringMatching(/^\/sys\/devices\/.*\/3-0048\/hwmon\/hwmon0$/);
    expect(JSON.parse(railbench(['tree', 'board.yaml', '--json'], { cwd }).stdout)).toEqual({
      name: 'Riser',
      devices: [
        { ...common, name: 'inlet', address: 0x48, chip: 'tmp75', driver: 'lm75', hwmon },
        { ...common, name: 'raw', address: 0x49, chip: 'tmp105', driver: null, hwmon: null },
      ],
      warnings: [],
    });
  });

  test('prints a table', () => {
    expect(railbench(['tree', 'board.yaml'], { cwd }).stdout).toBe(
      'Riser\ni2c-3\n  0x48 inlet  tmp75   lm75         hwmon0\n  0x49 raw    tmp105  (no driver)\n',
    );
  });
});

test('a command that reads a file of the machine keeps its place among the others', () => {
  const files = { 'board.yaml': BOARD, 'a.conf': 'chip "*-*"\nlabel temp1 Inlet\n' };
  const input = 'echo one\nsensors -c a.conf | grep -o Inlet\necho two\n';
  expect(railbench(['run', 'board.yaml'], { cwd: folderWith(files), input }).stdout).toBe('one\nInlet\ntwo\n');
});
