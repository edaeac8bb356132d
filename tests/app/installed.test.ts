import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli';

const USERS_TEST = `import { openBoard, CommandError, type Board } from 'railbench';

const board: Board = openBoard('node_modules/railbench/resources/examples/riser.yaml');
await board.run('set inlet.temp1 85');
await board.run('sleep 2');
const failure: unknown = await board.run('cat /sys/missing').catch((error: unknown) => error);
console.log(await board.run('i2cget -f -y 3 0x48 0 w'), failure instanceof CommandError && failure.code);
`;

/** Without what `npm run` passes down, as in a user's own shell. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8' });

function tarball() {
  const folder = folderWith();
  return path.join(folder, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder).trim());
}

test.each([
  ['npm pack', tarball],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])(
  'installed from %s, the program runs an example and the typed API opens a board',
  { timeout: 400_000 },
  (_, source) => {
    const cwd = folderWith({ 'package.json': '{ "type": "module" }', 'own.ts': USERS_TEST });
    run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', source());

    const examples = 'node_modules/railbench/resources/examples';
    const scenario = [`${examples}/server.yaml`, `${examples}/server/overcurrent.scenario`];
    const printed = run(cwd, 'node_modules/.bin/railbench', 'run', '--json', ...scenario);
    const results = printed
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(results.filter(({ command }) => command.startsWith('expect')).length).toBeGreaterThan(0);
    expect(results.filter(({ error }) => error)).toEqual([]);

    run(
      cwd,
      path.join(ROOT, 'node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'own.ts',
    );
    expect(run(cwd, process.execPath, 'own.js')).toBe('0x0055 ENOENT\n');
  },
);
