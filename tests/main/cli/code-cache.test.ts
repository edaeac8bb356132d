import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { version } from '../../../package.json';
import { PrivateCache } from '../../../main/files/private-cache';
import { builtCli, folderWith, IS_WINDOWS, railbench } from '../../support/cli';

const isRoot = process.geteuid?.() === 0;
const NOBODY = 65534;

function withCacheIn(home: string, env = {}) {
  const folder = path.join(home, 'railbench/code');
  return {
    folder,
    start() {
      const outcome = railbench(['--version'], { env: { XDG_CACHE_HOME: home, ...env } });
      expect(outcome).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
    },
    files: () => (fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : []),
  };
}

describe('the code cache', () => {
  it.skipIf(IS_WINDOWS)('is written once, for the user alone, and made anew when it is damaged', () => {
    const { start, files, folder } = withCacheIn(folderWith());
    start();
    const [file] = files();
    const written = fs.statSync(file);
    expect([fs.statSync(folder).mode & 0o777, written.mode & 0o777]).toEqual([0o700, 0o600]);
    start();
    expect(fs.statSync(file).mtimeMs).toBe(written.mtimeMs);

    const whole = fs.readFileSync(file);
    for (const damaged of [Buffer.from(whole).fill(0, 4096, 8192), whole.subarray(0, 5000), Buffer.alloc(0)]) {
      fs.writeFileSync(file, damaged);
      start();
      expect(fs.readFileSync(file).equals(damaged)).toBe(false);
    }
    expect(files()).toEqual([file]);
  });

  it('does not hide a change to the program that keeps its length', () => {
    const copy = folderWith();
    fs.cpSync(path.dirname(builtCli()), copy, { recursive: true });
    const options = { env: { XDG_CACHE_HOME: folderWith() }, encoding: 'utf8' } as const;
    const help = () => spawnSync(process.execPath, [path.join(copy, 'cli.cjs'), '--help'], options).stdout;
    expect(help()).toContain('A BMC and board');
    for (const name of fs.readdirSync(path.join(copy, 'chunks'))) {
      const file = path.join(copy, 'chunks', name);
      fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('A BMC and board', 'A bmc AND BOARD'));
    }
    expect(help()).toContain('A bmc AND BOARD');
  });

  it('is done without where it cannot be made, or is switched off', () => {
    withCacheIn(path.join(folderWith({ file: '' }), 'file')).start();
    const off = withCacheIn(folderWith(), { NODE_DISABLE_COMPILE_CACHE: '1' });
    off.start();
    expect(off.files()).toEqual([]);
  });
});

describe.skipIf(IS_WINDOWS)('a private cache', () => {
  function filled() {
    const above = folderWith();
    const folder = path.join(above, 'cache');
    new PrivateCache(folder).write('one', Buffer.from('kept'));
    const read = () => String(new PrivateCache(folder).read('one'));
    expect(read()).toBe('kept');
    return { above, folder, file: path.join(folder, fs.readdirSync(folder)[0]), read };
  }

  it.each(['above', 'folder', 'file'] as const)('refuses what others could have changed: %s', (place) => {
    const writable = filled();
    fs.chmodSync(writable[place], 0o770);
    expect(writable.read).toThrow('another user');
    if (!isRoot) return;
    const foreign = filled();
    fs.chownSync(foreign[place], NOBODY, NOBODY);
    expect(foreign.read).toThrow('another user');
    if (place !== 'above') return;
    expect(() => new PrivateCache(path.join(foreign.above, 'new/cache'))).toThrow();
    expect(fs.readdirSync(foreign.above)).toEqual(['cache']);
  });

  it('keeps 16 files, and removes none but its own', () => {
    const folder = folderWith({ 'notes.txt': 'mine' });
    const cache = new PrivateCache(folder);
    for (let index = 0; index < 20; index++) cache.write(`file${index}`, Buffer.from([index]));
    expect(fs.readdirSync(folder)).toHaveLength(17);
    expect(fs.readdirSync(folder)).toContain('notes.txt');
  });
});
