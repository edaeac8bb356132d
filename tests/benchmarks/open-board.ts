import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { folderWith, railbench } from '../support/cli';
import { SHARED } from '../support/shared';
import { figure, median, notMeasured, repeated, timed, type Benchmark, type Row } from './benchmark';

const FOLDER = path.join(SHARED, 'boards');
const GOAL = 'under 1 s';
const MOST_TIMES_BARE_START = 3.5;
const ROUNDS = 9;

function largest(extension: string) {
  const names = readdirSync(FOLDER).filter((name) => name.endsWith(extension));
  return names.map((name) => path.join(FOLDER, name)).sort((a, b) => statSync(b).size - statSync(a).size)[0];
}

/** Each device of a tree, or of the list that stands beside a real board, in the terms that both have. */
function placesIn(json: string) {
  const { devices }: { devices: Record<string, unknown>[] } = JSON.parse(json);
  return devices.map((one) => JSON.stringify([one.controller, one.via, one.address, one.compatible])).sort();
}

function checkedOpening(file: string) {
  const devices = placesIn(readFileSync(file.replace(/\.dt.$/, '.json'), 'utf8'));
  const open = (env: NodeJS.ProcessEnv) => {
    const { result, seconds } = timed(() => railbench(['tree', file, '--json'], { env }));
    assert.equal(result.status, 0, result.stderr);
    assert.deepEqual(placesIn(result.stdout), devices);
    assert.match(result.stdout, /hwmon\d/, 'no driver has bound');
    return seconds;
  };
  return { open, work: `Opening ${path.basename(file).replace(/^.*-/, '')}, ${devices.length} devices` };
}

function bareStart(env: NodeJS.ProcessEnv) {
  const script = path.join(folderWith({ 'empty.cjs': '' }), 'empty.cjs');
  const { result, seconds } = timed(() => spawnSync(process.execPath, [script], { env }));
  assert.equal(result.status, 0);
  return seconds;
}

function againstBareStart(work: string, open: (env: NodeJS.ProcessEnv) => number, env: NodeJS.ProcessEnv): Row {
  const rounds = repeated(ROUNDS, () => [bareStart(env), open(env)]);
  const [bare, ours] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return {
    work,
    figure: `${figure(ours / bare)} times, ${figure(bare)} to ${figure(ours)} s`,
    goal: `at most ${MOST_TIMES_BARE_START} times`,
    isMet: ours / bare <= MOST_TIMES_BARE_START,
  };
}

function opening(extension: string): Row[] {
  const { open, work } = checkedOpening(largest(extension));
  // Node reads the certificates that this variable names before it runs anything, which can triple its bare start.
  const { NODE_EXTRA_CA_CERTS, ...plain } = process.env;
  const env = { ...plain, XDG_CACHE_HOME: folderWith() };
  const firstSeconds = open(env);
  const seconds = median(repeated(5, () => open(env)));
  const row = { work, figure: `${figure(seconds)} s`, goal: GOAL, isMet: seconds < 1 };
  if (extension !== '.dtb') return [row];
  return [
    row,
    { work: '  the first time, with no code cache', figure: `${figure(firstSeconds)} s` },
    againstBareStart("  against Node's bare start", open, env),
    ...(NODE_EXTRA_CA_CERTS
      ? [againstBareStart('  the same, both with NODE_EXTRA_CA_CERTS', open, { ...env, NODE_EXTRA_CA_CERTS })]
      : []),
  ];
}

export const openBoard: Benchmark = () =>
  existsSync(FOLDER)
    ? ['.dtb', '.dts'].flatMap(opening)
    : [notMeasured('Opening the largest real board', 'shared/boards is missing', GOAL)];
