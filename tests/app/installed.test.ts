import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { defaultProgram } from '../../main/qemu/program';
import { hasSocat, PtyPair } from '../support/bench/pty';
import { folderWith, ROOT } from '../support/cli';
import { canExec } from '../support/exec';
import { soon } from './support/actions';
import { stop } from './support/window';

const USERS_TEST = `import { openBoard, CommandError, type Board } from 'railbench';

const board: Board = openBoard('node_modules/railbench/resources/examples/riser.yaml');
await board.run('set inlet.temp1 85');
await board.run('sleep 2');
const failure: unknown = await board.run('cat /sys/missing').catch((error: unknown) => error);
console.log(await board.run('i2cget -f -y 3 0x48 0 w'), failure instanceof CommandError && failure.code);
`;

const EXAMPLES = 'node_modules/railbench/resources/examples';
const RISER = `${EXAMPLES}/riser.yaml`;
const RAILBENCH = 'node_modules/.bin/railbench';

const FILES = {
  'package.json': '{ "type": "module" }',
  'own.ts': USERS_TEST,
  'vr.txt': '# ISL69269-0 0x60\nPAGE 0x00 # 0x0\nvoutCmd 0x0384 # 0x21\n',
  'read.txt': 'get inlet.temp1\n',
  // The far machine is a shell on the riser.
  'bin/ssh': `#!/bin/sh\nexec ${RAILBENCH} exec ${RISER} -- sh\n`,
};

/** Without what `npm run` passes down, as in a user's own shell. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);

function tarball() {
  const folder = folderWith();
  const args = ['pack', '--silent', '--pack-destination', folder];
  return path.join(folder, execFileSync('npm', args, { cwd: ROOT, env, encoding: 'utf8' }).trim());
}

describe.skipIf(process.platform === 'win32').each([
  ['npm pack', tarball],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])('installed from %s', (_, source) => {
  const cwd = folderWith(FILES);
  const run = (program: string, args: string[], options = {}) =>
    execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', ...options });
  const railbench = (...args: string[]) => run(RAILBENCH, args);
  function start(...args: string[]) {
    const child = spawn(RAILBENCH, args, { cwd, env });
    onTestFinished(() => stop(child));
    let said = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
    return { child, said: () => said };
  }

  beforeAll(() => {
    run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', source()]);
  }, 400_000);

  test('the program runs an example, and the typed API opens a board', () => {
    const results = railbench('run', '--json', `${EXAMPLES}/server.yaml`, `${EXAMPLES}/server/overcurrent.scenario`)
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(results.filter(({ command }) => command.startsWith('expect')).length).toBeGreaterThan(0);
    expect(results.filter(({ error }) => error)).toEqual([]);

    run(path.join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', 'own.ts']);
    expect(run(process.execPath, ['own.js'])).toBe('0x0055 ENOENT\n');
  });

  test('check, config, a rack and ctl work', async () => {
    expect(JSON.parse(railbench('check', '--json', `${EXAMPLES}/server.yaml`))).toEqual({ findings: [] });
    expect(railbench('config', 'vr.txt')).toMatch(/VOUT_COMMAND .*0\.9/);
    const rack = start('bmc', RISER, '--count', '2', '--redfish', '0', '--socket', 'socket');
    await soon(rack.said).toMatch(/https:[^]*# To change/);
    expect(railbench('ctl', '--socket', 'socket', '--board', 'all', 'get inlet.temp1')).toBe('0: 24.5\n1: 24.5\n');
  });

  test.skipIf(!canExec)('exec and machine work', () => {
    const inside = 'railbench ctl get inlet.temp1; cat /sys/bus/i2c/devices/3-0048/hwmon/*/temp1_input';
    expect(railbench('exec', RISER, '--', 'sh', '-c', inside)).toBe('24.5\n24500\n');
    chmodSync(path.join(cwd, 'bin/ssh'), 0o755);
    run(RAILBENCH, ['machine', 'bmc', 'far.yaml'], { env: { ...env, PATH: `${cwd}/bin:${env.PATH}` } });
    expect(railbench('tree', 'far.yaml')).toMatch(/i2c-3\n +0x48 .*tmp75/);
  });

  test.skipIf(!hasSocat)('adapter answers on a serial port', async () => {
    const pair = await new PtyPair().plug();
    onTestFinished(() => pair.unplug());
    await soon(start('adapter', RISER, '--bus', '3', '--port', pair.far).said).toContain('answers as an I2CDriver');
    const input = `bench connect 3 i2cdriver ${pair.near}\nbench scan 3\n`;
    expect(run(RAILBENCH, ['run', RISER], { input })).toMatch(/0x48[^]*0x50/);
  });

  test.skipIf(!existsSync(defaultProgram()))('qemu-setup finds its build, and qemu runs it', async () => {
    expect(railbench('qemu-setup').trim()).toBe(realpathSync(defaultProgram()));
    const paused = ['-M', 'ast2600-evb', '-S', '-display', 'none', '-serial', 'none', '-monitor', 'stdio'];
    const { child, said } = start('qemu', RISER, '--script', 'read.txt', '--', ...paused);
    await soon(said).toContain('24.5');
    child.stdin.write('quit\n');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});
