import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { asSourceArchives } from '../../../main/qemu/sources';
import { folderWith, railbench, ROOT } from '../../support/cli';

const RULES = "i2c_ss.add(when: 'CONFIG_I2C', if_true: files('core.c'))\n";
const MOCK = path.join(import.meta.dirname, 'mock-qemu.mjs');

/** A source tree and build tools that only pretend. The `linux` tests use the real ones. */
function workshop() {
  const programs = {
    ...Object.fromEntries(['cc', 'make', 'python3', 'pkg-config'].map((name) => [`bin/${name}`, 'cat >/dev/null'])),
    'bin/ninja': `[ "$1" = --version ] && exit; [ -e ../source/broken ] && echo 'core.c:1: error' && exit 1\necho '[1/1] Linking'; ln -sf '${MOCK}' "$1"`,
    'qemu/configure': '',
  };
  const cwd = folderWith({
    ...Object.fromEntries(Object.entries(programs).map(([name, text]) => [name, `#!/bin/sh\n${text}`])),
    'qemu/VERSION': '9.9.9\n',
    'qemu/hw/i2c/core.c': '',
    'qemu/hw/i2c/meson.build': RULES,
    'qemu/configs/devices/arm-softmmu/default.mak': '',
    'board.yaml': 'railbench: 1\nbuses: { 3: [] }',
  });
  for (const name of Object.keys(programs)) chmodSync(path.join(cwd, name), 0o755);
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, XDG_CACHE_HOME: `${cwd}/cache` };
  return { cwd, run: (args: string[], more = {}) => railbench(args, { cwd, env: { ...env, ...more } }) };
}

describe.skipIf(process.platform === 'win32')('railbench qemu-setup', () => {
  test("it builds a copy of a tree, follows the tree's changes, and becomes the QEMU to run", () => {
    const { cwd, run } = workshop();
    const { status, stdout, stderr } = run(['qemu-setup', 'qemu']);
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(/Configuring QEMU 9.9.9.*1 of 1/s) });
    const inCopy = (name: string) => readFileSync(path.join(stdout.trim(), '../../source/hw/i2c', name), 'utf8');
    expect(inCopy('meson.build')).toContain("files('railbench-i2c.c', 'railbench-gpio.c')");
    expect(inCopy('railbench-i2c.c')).toBe(readFileSync(path.join(ROOT, 'resources/qemu/railbench-i2c.c'), 'utf8'));
    expect(readFileSync(path.join(cwd, 'qemu/hw/i2c/meson.build'), 'utf8')).toBe(RULES);
    expect(run(['qemu', 'board.yaml']).stdout).toContain('booted');

    writeFileSync(path.join(cwd, 'qemu/broken'), '');
    expect(run(['qemu-setup', 'qemu'])).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^Compiling.*ninja failed:\n {2}core.c:1: error\nThe whole log is/s),
    });
  });

  test('a tarball is built once', () => {
    const { cwd, run } = workshop();
    execFileSync('tar', ['-czf', 'qemu.tar.gz', 'qemu'], { cwd });
    const { status, stdout } = run(['qemu-setup', 'qemu.tar.gz']);
    expect(status).toBe(0);
    expect(run(['qemu-setup', 'qemu.tar.gz'])).toEqual({ status, stdout, stderr: '' });
  });

  test.skipIf(process.platform !== 'linux')(
    'it names all the tools that are missing, before it fetches anything',
    () => {
      const { cwd, run } = workshop();
      const { status, stderr } = run(['qemu-setup'], { PATH: `${cwd}/nothing` });
      expect(status).toBe(1);
      expect(stderr).toMatch(
        /^Building QEMU needs cc, make, ninja, .*meson.*apt-get install gcc make ninja-build .*libfdt-dev/,
      );
    },
  );

  test.each([
    ['bin', "this is not QEMU's source"],
    ['nothing', 'no such file'],
  ])('the source "%s" is refused', (source, cause) => {
    expect(workshop().run(['qemu-setup', source])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});

test.each([
  [
    'deb [arch=amd64] http://example.org/debian bookworm main',
    'deb-src [arch=amd64] http://example.org/debian bookworm main',
  ],
  ['# deb http://a b c\ndeb-src http://a b c\ndeb http://a b-backports c', '# deb http://a b c\n\n'],
  ['Types: deb deb-src\nSuites: noble noble-backports noble-updates', 'Types: deb-src\nSuites: noble noble-updates'],
  ['Types: deb\nSuites: bookworm-backports', 'Types: deb-src\nSuites: bookworm-backports\nEnabled: no'],
])("apt's sources are turned to source packages: %#", (given, wanted) => {
  expect(asSourceArchives(given)).toBe(wanted);
});
