import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, IS_WINDOWS, railbench, startRailbench } from '../../support/cli';
import { Client } from './client';

const BOARD = 'railbench: 1\nbuses:\n  3:\n    - { name: inlet, chip: tmp75, address: 0x48 }\n';

function start(...args: string[]) {
  const cwd = folderWith({ 'board.yaml': BOARD });
  const child = startRailbench(args, { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (text += chunk));
  return { cwd, child, printed: (pattern: RegExp) => vi.waitUntil(() => pattern.exec(text), 60_000) };
}

test('usbip serves on after a bad command and the end of its input, until a signal', async () => {
  const { child, printed } = start('usbip', 'board.yaml', '--bus', '3', '--port', '0');
  const [, port] = await printed(/usbip --tcp-port (\d+) attach -r 127.0.0.1 -b 1-3/);
  child.stdin.end('nonsense\nset inlet.temp1 66\nsleep 1\nget inlet.temp1\n');
  await printed(/^66$/m);
  const client = new Client(Number(port));
  expect(await client.attach('1-3')).toBe(0);
  const replies = await client.run([0x0c], [0x13, 0x90], [0x13, 0], [0x0e], [0x13, 0x91], [0x14, 0], [0x0d]);
  expect(replies[5]).toEqual([66, 0]);
  if (IS_WINDOWS) return;
  child.kill('SIGINT');
  await once(child, 'exit');
  expect(child.signalCode).toBeNull();
});

test('usbip names the buses that there are', () => {
  const outcome = railbench(['usbip', 'board.yaml', '--bus', '3,4'], { cwd: folderWith({ 'board.yaml': BOARD }) });
  expect(outcome).toMatchObject({ status: 2, stderr: 'board.yaml: the board has no bus 4; its controllers are: 3\n' });
});

test('mirror follows commands, and takes its files away when it ends', async () => {
  const { cwd, child, printed } = start('mirror', 'board.yaml', 'sys', '--interval', '20');
  await printed(/Mirroring/);
  child.stdin.write('set inlet.temp1 66\n');
  const file = join(cwd, 'sys/class/hwmon/hwmon0/temp1_input');
  await vi.waitFor(() => expect(readFileSync(file, 'utf8')).toBe('66000\n'), 60_000);
  if (IS_WINDOWS) return;
  child.kill();
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(readdirSync(join(cwd, 'sys'))).toEqual([]);
});
