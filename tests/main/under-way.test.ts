import { expect, it } from 'vitest';
import { askedWindow, FIRST_STEPS, newBackend } from '../support/backend';

it('shows a long command to every window, with how far it is, until it ends', async () => {
  const backend = newBackend();
  await backend.open(FIRST_STEPS);
  const [first, second] = [askedWindow(backend), askedWindow(backend)];
  await first.run('bmc start');
  expect(second.view('console.underWay')).toBeNull();
  const ended = first.request('console.run', { lines: ['sleep 90d'] });
  await expect.poll(() => second.view('console.underWay'), { timeout: 20_000 }).toMatchObject({ line: 'sleep 90d' });
  expect(second.view('console.underWay').percent).toBe(Math.floor(backend.session!.nowNs / (0.9 * 86_400e9)));
  await second.request('console.interrupt');
  await ended;
  expect(second.view('console.underWay')).toBeNull();
});
