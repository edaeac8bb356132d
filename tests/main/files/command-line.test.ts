import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { builtCli, folderWith, ROOT, startRailbench } from '../../support/cli';

const FILES = {
  'board.yaml': 'railbench: 1\nextends: base.dts\nsensors-conf: sensors.conf\n',
  'base.dts': '/dts-v1/;\n#include "part.dtsi"\n',
  'part.dtsi': `/ { aliases { i2c3 = &bus; }; bus: i2c@0 { #address-cells = <1>; #size-cells = <0>;
    t@48 { compatible = "ti,tmp75"; reg = <0x48>; label = "inlet"; }; }; };\n`,
  'sensors.conf': 'chip "*-*"\nlabel temp1 Inlet\n',
  'late.conf': 'chip "*-*"\nlabel temp1 Late\n',
  'test.txt': 'expect sensors contains Inlet\n',
  'late.txt': 'expect sensors -c late.conf contains Late\n',
  'capture.csv': 'START,WRITE,72,ACK\nSTOP,,,\n',
  'old.rbrec': 'old',
  'old.xml': 'old',
};

/** Runs a shell line in a folder of the files above, with `rb` for the program. */
async function shell(line: string, more: Record<string, string> = {}) {
  const files: Record<string, string> = { ...FILES, ...more };
  const cwd = folderWith(files);
  const script = `rb() { "${process.execPath}" "${builtCli()}" "$@"; }; exec < /dev/null; ${line}`;
  const result = await new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile('sh', ['-c', script], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
  const read = (name: string) => fs.readFileSync(path.join(cwd, name));
  return {
    ...result,
    read,
    changed: Object.keys(files).filter((name) => read(name).toString() !== files[name]),
    partials: fs.readdirSync(cwd).filter((name) => name.endsWith('.partial')),
  };
}

describe.skipIf(process.platform === 'win32')('an output', () => {
  test.each([
    'rb run board.yaml test.txt --record base.dts',
    'rb run board.yaml test.txt --junit part.dtsi',
    'ln sensors.conf hard; rb run board.yaml test.txt --record hard',
    'ln -s test.txt soft; rb run board.yaml test.txt --junit soft',
    'mkdir -p a/b; ln -s a/b deep; rb run board.yaml test.txt --junit deep/../../board.yaml',
    'rb run board.yaml --record test.txt < test.txt',
    'rb run board.yaml late.txt --junit late.conf',
    'rb run board.yaml test.txt >> test.txt',
    'rb export capture.csv --format csv --board board.yaml -o part.dtsi',
    'rb export capture.csv --format csv -o /dev/stdout >> capture.csv',
    'rb edit board.yaml name x -o sensors.conf',
    'rb usbip board.yaml --bus 3 --port 0 --record sensors.conf',
  ])('never replaces an input: %s', async (line) => {
    expect(await shell(line)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^\S[^:]*: this file is an input too[^\n]*\n$/),
      changed: [],
      partials: [],
    });
  });

  test('that a command turns out to read stays, and the recording is kept beside it', async () => {
    const { status, stderr, changed, partials, read } = await shell('rb run board.yaml late.txt --record late.conf');
    expect([status, changed]).toEqual([2, []]);
    expect(stderr).toMatch(/^late\.conf: this file is an input too.* is in \S+\.partial\n$/);
    expect(gunzipSync(read(partials[0])).toString()).toContain('"type":"end"');
  });

  test.each([
    ['rb run board.yaml test.txt --record new --junit ./new', 'another output'],
    ['ln -s new soft; rb run board.yaml test.txt --record new --junit soft', 'another output'],
    ['rb run board.yaml test.txt --junit old.xml >> old.xml', 'standard output goes to this file'],
    ['chmod a-w board.yaml; rb edit board.yaml name x', 'board.yaml: the file is read-only'],
    ['chmod a-w old.rbrec; rb run board.yaml test.txt --record old.rbrec', 'old.rbrec: the file is read-only'],
    ['rb convert board.yaml -o no/b.dts', 'no/b.dts: cannot be written: there is no such folder'],
    ['rb convert board.yaml --format dts -o /dev/urandom', 'this is a device'],
    ['rb mirror board.yaml m --once; cp part.dtsi m/bus/b.dts; rb mirror m/bus/b.dts m --once', 'b.dts is an input'],
    ['rb run board.yaml test.txt --junit .', '.: this is a folder'],
    [`rb run board.yaml test.txt --record ${ROOT}/resources/examples/a.rbrec`, "railbench's own folder"],
    [`ln -s ${ROOT}/resources own; rb mirror board.yaml own/sys --once`, "railbench's own folder"],
  ])('is refused with its cause: %s', async (line, cause) => {
    expect(await shell(line)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
      changed: [],
      partials: [],
    });
  });

  test.each([
    ['rb run bridged.yaml test.txt --record old.rbrec', 'no-such-port'],
    ['rb run board.yaml binary.txt --record old.rbrec', 'not a text file'],
    ['rb run broken.yaml test.txt --junit sensors.conf', 'broken.yaml'],
    ['ulimit -f 0; rb run board.yaml test.txt --junit old.xml', 'old.xml: cannot be written: file too large'],
    ['ulimit -f 0; rb run board.yaml test.txt --record old.rbrec', 'old.rbrec: file too large; the file is left'],
  ])('stays as it was when the run fails: %s', async (line, cause) => {
    const more = {
      'bridged.yaml': `${FILES['board.yaml']}bridges: { 3: { adapter: i2cdriver, port: ./no-such-port } }\n`,
      'broken.yaml': `${FILES['board.yaml']}buses: [\n`,
      'binary.txt': 'ELF\0\0\0\n',
    };
    expect(await shell(line, more)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
      changed: [],
      partials: [],
    });
  });

  test.skipIf(process.platform !== 'linux').each([
    ['rb chips > /dev/full', /^standard output: cannot be written: no space left on device\n$/],
    ['ulimit -f 0; rb mirror board.yaml m --once', /^\S*m\/\S+: cannot be written: file too large\n$/],
    ['rb run /proc/self/mem', /^\/proc\/self\/mem: cannot be read: i\/o error\n$/],
    ['rb run board.yaml /proc/self/mem', /^\/proc\/self\/mem: cannot be read: i\/o error\n$/],
  ])('or an input that fails once it is open is named: %s', async (line, message) => {
    expect(await shell(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  test('of a board that cannot be read still takes the place of an old report', async () => {
    const { status, read } = await shell('rb run absent.yaml test.txt --junit old.xml');
    expect([status, read('old.xml').toString()]).toEqual([2, expect.stringContaining('errors="1"')]);
  });

  test('goes to a pipe, /dev/null or wherever standard output goes', async () => {
    const { status, stdout, stderr, read } = await shell(
      `set -e; mkfifo fifo; cat fifo > piped &
       rb run board.yaml test.txt --record fifo --junit /dev/stdout >> old.xml; wait
       rb run board.yaml test.txt --record /dev/null --junit /dev/null
       rb export capture.csv --format csv -o /dev/stdout`,
    );
    expect([status, stdout], stderr).toEqual([0, expect.stringMatching(/^sequence,/)]);
    expect(read('old.xml').toString()).toMatch(/^old<\?xml/);
    expect(gunzipSync(read('piped')).toString()).toContain('"type":"end"');
  });

  test('that is killed leaves a recording in the place of the last one', async () => {
    const cwd = folderWith(FILES);
    const child = startRailbench(['run', 'board.yaml', '--record', 'old.rbrec'], { cwd });
    child.stdin.write('echo ready\n');
    await once(child.stdout, 'data');
    child.kill('SIGKILL');
    await once(child, 'exit');
    const output = execFileSync(process.execPath, [builtCli(), 'replay', 'old.rbrec'], { cwd, stdio: 'pipe' });
    expect(output.toString()).toContain('all as recorded');
  });

  test("names what a recording carries from outside the board's folder, through a link too", async () => {
    const board = (file: string) => `railbench: 1\nbuses: { 3: [{ chip: 24c02, address: 0x50, contents: ${file} }] }\n`;
    const { status, stderr } = await shell(
      `ln -s ../private.txt sent/soft.txt; for b in up soft own; do rb run sent/$b.yaml --record $b.rbrec; done`,
      {
        'private.txt': 'private',
        'sent/own.txt': 'public',
        'sent/up.yaml': board('../private.txt'),
        'sent/soft.yaml': board('soft.txt'),
        'sent/own.yaml': board('own.txt'),
      },
    );
    expect([status, ...stderr.trim().split('\n')]).toEqual([
      0,
      expect.stringMatching(/^warning: up\.rbrec: .*outside its folder: \S+\/private\.txt;/),
      expect.stringMatching(/^warning: soft\.rbrec: .*outside its folder: \S+\/private\.txt;/),
    ]);
  });
});
