import { chmodSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { askedWindow, FIRST_STEPS, newBackend } from '../../support/backend';
import { builtCli, folderWith } from '../../support/cli';

const POLL = { timeout: 60_000 };

/** A process that has ended may wait for some time to be reaped. */
const isRunning = (pid: string) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

test.skipIf(process.platform !== 'linux')('a build of QEMU outlasts its board, and Stop ends its tools', async () => {
  builtCli();
  const folder = folderWith({ 'pkg-config': '#!/bin/sh\necho $$ > "$0.pid"\nexec sleep 100' });
  chmodSync(path.join(folder, 'pkg-config'), 0o755);
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
  vi.stubEnv('XDG_CACHE_HOME', path.join(folder, 'cache'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const backend = newBackend();
  const { request, view } = askedWindow(backend);
  await backend.open(FIRST_STEPS);

  await request('qemu.build');
  await expect(request('qemu.build')).rejects.toThrow('QEMU is being built');
  const toolPid = () => readFileSync(path.join(folder, 'pkg-config.pid'), 'utf8').trim();
  await expect.poll(toolPid, POLL).toMatch(/^\d+$/);
  await request('files.close');
  expect([view('qemu.state').isBuilding, isRunning(toolPid())]).toEqual([true, true]);

  await request('qemu.stop');
  await expect.poll(() => isRunning(toolPid()), POLL).toBe(false);
  expect(view('qemu.state')).toMatchObject({ isBuilding: false, isBuilt: false });
  expect(view('qemu.console', { since: 0 }).text).toBe('# QEMU was not built\n');
});
