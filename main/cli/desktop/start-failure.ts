import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { THIS_MACHINE, type Machine } from '../../exec/launch/obstacles';
import { shellWords } from '../../exec/view/shell-words';

/** Why there is no window. */
export interface Obstacle {
  /** A clause: `there is no display`. */
  cause: string;
  /** Whole lines. */
  remedy?: string;
}

const NO_SANDBOX = /SUID sandbox helper|No usable sandbox|Failed to move to new namespace/;
const APPARMOR_RESTRICTION = 'kernel.apparmor_restrict_unprivileged_userns';
const PROFILE_FILE = '/etc/apparmor.d/railbench-electron';

/** The profile confines nothing. It names this one program, so that it can be granted user namespaces. */
function apparmorRemedy(program: string): string {
  const pattern = program.replace(/[\\"*?[\]{}^]/g, '\\$&');
  const profile = `abi <abi/4.0>, profile railbench-electron "${pattern}" flags=(unconfined) { userns, }`;
  return [
    'To allow them to this one program, run these once, and start railbench again:',
    `  echo ${shellWords(profile)} | sudo tee ${PROFILE_FILE}`,
    `  sudo apparmor_parser --replace ${PROFILE_FILE}`,
  ].join('\n');
}

function helperRemedy(program: string): string {
  const helper = shellWords(join(dirname(program), 'chrome-sandbox'));
  return [
    "To let Electron's own helper make the sandbox, run these, and start railbench again:",
    `  sudo chown root ${helper}`,
    `  sudo chmod 4755 ${helper}`,
  ].join('\n');
}

/** `complaints` is what Electron wrote to standard error, and `ending` its signal or status. */
export function startFailure(
  program: string,
  complaints: string,
  ending: string,
  machine: Machine = THIS_MACHINE,
): Obstacle {
  if (NO_SANDBOX.test(complaints)) {
    const isApparmor = machine.setting(APPARMOR_RESTRICTION) === '1';
    // AppArmor knows a program by its real path. One that the PATH found has none here.
    const path = program.includes('/') ? realpathSync(program) : program;
    return {
      cause: `${isApparmor ? 'AppArmor' : 'this machine'} denies Electron the user namespaces that its sandbox needs`,
      remedy: (isApparmor ? apparmorRemedy : helperRemedy)(path),
    };
  }
  const said = /^\[.*?:FATAL:.*?\] (.*\S)/m.exec(complaints) ?? /^(?:\[.*?\] )?(.*\S)/m.exec(complaints);
  return { cause: `Electron did not start (${said?.[1] ?? ending})` };
}
