import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../support/cli';
import { FIRST_STEPS } from '../support/backend';
import { soon } from './support/actions';
import { builtApp, display, firstLine, PROGRAMS, stop } from './support/window';

function start(args: string[], variables: Record<string, string> = {}) {
  const configFolder = folderWith();
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', RAILBENCH_CONFIG_DIR: configFolder, ...variables };
  const child = spawn(process.execPath, [builtApp(), ...args], { env });
  onTestFinished(() => stop(child));
  return { child, settingsFile: path.join(configFolder, 'settings.json') };
}

function failureOf(...args: string[]) {
  const env = { ...process.env, RAILBENCH_CONFIG_DIR: folderWith() };
  const { status, stderr } = spawnSync(process.execPath, [builtApp(), ...args], {
    env,
    encoding: 'utf8',
    timeout: 30_000,
  });
  return `${status} ${stderr}`;
}

describe.skipIf(process.platform !== 'linux')('railbench app', () => {
  it.each([
    ['there is no display', {}],
    [
      'Electron did not start (/no/electron: no such file or directory)',
      { DISPLAY: ':99', RAILBENCH_ELECTRON: '/no/electron' },
    ],
    ['Electron did not start (status 1)', { DISPLAY: ':99', RAILBENCH_ELECTRON: '/bin/false' }],
  ])('serves where %s', async (reason, variables) => {
    const { child } = start([FIRST_STEPS], variables);
    let said = '';
    child.stderr.on('data', (text) => (said += text));
    await soon(() => said.split('\n')).toContain(`railbench: ${reason}; serving the app to a browser instead`);
    const response = await fetch(await firstLine(child.stdout));
    expect(await response.text()).toContain('<title>railbench</title>');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  it.skipIf(!PROGRAMS.electron)('opens its file in Electron where it can', async () => {
    const { child, settingsFile } = start([path.relative('.', FIRST_STEPS)], { DISPLAY: await display() });
    let printed = '';
    child.stdout.on('data', (text) => (printed += text));
    await soon(() => existsSync(settingsFile) && JSON.parse(readFileSync(settingsFile, 'utf8')).recentFiles).toEqual([
      FIRST_STEPS,
    ]);
    await stop(child);
    expect([printed, child.exitCode]).toEqual(['', 0]);
  });

  it('refuses a missing file, a mistyped command and a port in use', async () => {
    expect(failureOf('serve', 'nothing.yaml')).toMatch(/^2 \S*nothing\.yaml: no such file/);
    expect(failureOf('tre')).toMatch(/^2 tre: no such file or command.*tree/);
    expect(failureOf('tre', 'board.yaml')).toMatch(/^2 tre: no such file or command.*tree/);
    const { port } = new URL(await firstLine(start(['serve']).child.stdout));
    expect(failureOf('serve', '--port', port)).toBe(
      `2 --port ${port}: that port is in use; give another, or leave it out\n`,
    );
  });
});
