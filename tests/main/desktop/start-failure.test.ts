import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { startFailure } from '../../../main/cli/desktop/start-failure';
import { readLaunchArguments } from '../../../main/electron/launch-arguments';
import { THIS_MACHINE } from '../../../main/exec/launch/obstacles';
import { folderWith, IS_WINDOWS } from '../../support/cli';

/** How the line starts that Electron 25 prints for a user who may make no user namespace. */
const REFUSAL = '[18944:0102/122119.058962:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found';

test.skipIf(IS_WINDOWS)("the sandbox's remedy fits its cause, and a shell takes its path literally", () => {
  const folder = folderWith({ "bob's [2]/electron": '' });
  const failure = (apparmor: string) =>
    startFailure(path.join(folder, "bob's [2]/electron"), REFUSAL, 'SIGTRAP', {
      ...THIS_MACHINE,
      setting: (name) => (name === 'kernel.apparmor_restrict_unprivileged_userns' ? apparmor : undefined),
    });
  /** What a shell would have `sudo` do, and what is piped to that. */
  function asPasted(remedy = '') {
    const commands = remedy.split('\n').slice(1).join('\n');
    return execFileSync('sh', ['-c', `sudo() { cat; printf '<%s>' "$@"; }\n${commands}`], { input: '' }).toString();
  }

  expect(failure('1').cause).toMatch(/^AppArmor denies/);
  expect(asPasted(failure('1').remedy)).toBe(
    `abi <abi/4.0>, profile railbench-electron "${folder}/bob's \\[2\\]/electron" flags=(unconfined) { userns, }\n` +
      '<tee></etc/apparmor.d/railbench-electron><apparmor_parser><--replace></etc/apparmor.d/railbench-electron>',
  );
  const helper = `${folder}/bob's [2]/chrome-sandbox`;
  expect(asPasted(failure('0').remedy)).toBe(`<chown><root><${helper}><chmod><4755><${helper}>`);
});

test('of what Electron says, the fatal line is the cause', () => {
  const said = '[1:0102/1.1:ERROR:bus.cc(399)] No bus\n[1:0102/1.2:FATAL:gpu.cc(431)] No GPU\n';
  expect(startFailure('electron', said, 'SIGTRAP')).toEqual({ cause: 'Electron did not start (No GPU)' });
});

test.skipIf(IS_WINDOWS)("a file manager's URL is a file to open", () => {
  expect(readLaunchArguments(['file:///home/me/my%20board.dts'], false).file).toBe('/home/me/my board.dts');
});
