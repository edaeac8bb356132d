import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { openTab, rowOf, runCommand } from '../app/support/actions';
import { launch, PROGRAMS, type AppWindow } from '../app/support/window';
import { figure, median, notMeasured, percentile, type Benchmark, type Row } from './benchmark';
import { BUSES_FOR_300_SENSORS, sensorBoard } from './sensor-board';

/** What page-probe.js puts in the page. */
declare const probe: {
  watchFrames(): () => number[];
  watchFor(element: unknown, text: string): { delayMs: Promise<number> };
};

const PLOTTED = [
  'inlet0.temp1',
  'diodes0.temp2',
  'supply0.temp1',
  'meter0.in1',
  'supply0.iout1',
  'meter0.curr1',
  'supply0.pout1',
  'fans0.fan1',
];
const CHANGES = 40;
/** No multiple of the frame, the backend's refresh or the poll, so that changes fall all over each. */
const BETWEEN_CHANGES_MS = 313;
const SETTLING_MS = 2000;
const CPU_SAMPLE_MS = 5000;
const MOST_DELAY_MS = 100;
const MOST_FRAME_MS = 50;
const RUNNING_CPU_PERCENT = 25;
const IDLE_CPU_PERCENT = 1;

/** Ten minutes of readings fill the plots from edge to edge. */
async function showPlotsAndLog(page: Page) {
  await runCommand(page, 'sleep 10m');
  await page
    .getByRole('timer')
    .getByText(/^0:10:/)
    .waitFor({ timeout: 100_000 });
  await openTab(page, 'Plots');
  await page.getByRole('button', { name: 'Plot nothing' }).click();
  for (const name of PLOTTED) {
    await page.getByRole('searchbox', { name: 'Find a reading' }).fill(`${name} BMC`);
    await rowOf(page, 'Readings to plot', name).filter({ hasText: 'BMC' }).click();
    await page.getByRole('figure').getByText(name, { exact: true }).waitFor();
  }
  await page.getByRole('searchbox', { name: 'Find a reading' }).fill('');
  await openTab(page, 'Bus log');
}

async function newestTransferSeconds(page: Page) {
  return parseFloat(await rowOf(page, 'Transfers', 'bmc').last().innerText());
}

/** Types new temperatures into the console, and times each to the tree. The last must reach its plot too. */
async function changeAndWatch(page: Page) {
  // Found once, because a search by role is heavy work for the page and would show in its frames.
  const line = await rowOf(page, 'Device tree', 'inlet0').elementHandle();
  await page.getByRole('textbox', { name: 'Command' }).focus();
  const [startMs, firstTransferSeconds] = [performance.now(), await newestTransferSeconds(page)];
  const stopFrames = await page.evaluateHandle(() => probe.watchFrames());
  const delaysMs: number[] = [];
  let shown = '';
  for (let change = 0; change < CHANGES; change++) {
    const celsius = 40 + change / 2;
    shown = `${celsius.toFixed(1)} °C`;
    await page.keyboard.insertText(`set inlet0.temp1 ${celsius}`);
    const watch = await line!.evaluateHandle((element, text) => probe.watchFor(element, text), shown);
    await page.keyboard.press('Enter');
    delaysMs.push(await watch.evaluate(({ delayMs }) => delayMs));
    await sleep(BETWEEN_CHANGES_MS);
  }
  const framesMs = await stopFrames.evaluate((stop) => stop());
  const loggedSeconds = (await newestTransferSeconds(page)) - firstTransferSeconds;
  assert(Math.abs(loggedSeconds - (performance.now() - startMs) / 1000) < 2, 'the log did not keep up with the clock');
  await page.getByRole('figure', { name: 'Plot in °C' }).getByText(shown).waitFor();
  return { delaysMs, framesMs };
}

/** Of one core, for all of the app's processes. Electron gives shares of the whole machine since it was last asked. */
async function cpuPercent({ electron }: AppWindow) {
  const sample = () => electron!.evaluate(({ app }) => app.getAppMetrics().map(({ cpu }) => cpu.percentCPUUsage));
  await sleep(SETTLING_MS);
  await sample();
  await sleep(CPU_SAMPLE_MS);
  return (await sample()).reduce((sum, percent) => sum + percent) * cpus().length;
}

async function measure(window: AppWindow): Promise<Row[]> {
  const { page } = window;
  await page.evaluate(readFileSync(path.join(import.meta.dirname, 'page-probe.js'), 'utf8'));
  await showPlotsAndLog(page);
  const runningPercent = await cpuPercent(window);
  assert(runningPercent > 0, 'Electron does not tell its use of the CPU');
  const { delaysMs, framesMs } = await changeAndWatch(page);
  await page.getByRole('button', { name: 'Pause', exact: true }).click();
  await page.getByText('paused', { exact: true }).waitFor();
  const pausedPercent = await cpuPercent(window);
  const [slowestMs, frameMs] = [Math.max(...delaysMs), percentile(framesMs, 99)];
  return [
    {
      work: `The window: slowest of ${CHANGES} changes to show`,
      figure: `${figure(slowestMs)} ms; median ${figure(median(delaysMs))} ms`,
      goal: `at most ${MOST_DELAY_MS} ms`,
      isMet: slowestMs <= MOST_DELAY_MS,
    },
    {
      work: '  frame time, 99th percentile',
      figure: `${figure(frameMs)} ms; longest ${figure(Math.max(...framesMs))} ms`,
      goal: `at most ${MOST_FRAME_MS} ms`,
      isMet: frameMs <= MOST_FRAME_MS,
    },
    {
      work: '  CPU, running',
      figure: `${runningPercent.toFixed(1)}% of a core`,
      goal: `at most ${RUNNING_CPU_PERCENT}%`,
      isMet: runningPercent <= RUNNING_CPU_PERCENT,
    },
    {
      work: '  CPU, paused',
      figure: `${pausedPercent.toFixed(1)}% of a core`,
      goal: `under ${IDLE_CPU_PERCENT}%`,
      isMet: pausedPercent < IDLE_CPU_PERCENT,
    },
  ];
}

export const busyWindow: Benchmark = async () => {
  if (!PROGRAMS.electron)
    return [notMeasured('The window', 'RAILBENCH_ELECTRON is not set', 'see docs/reference/speed.md')];
  const endings: (() => Promise<void>)[] = [];
  try {
    const file = sensorBoard(BUSES_FOR_300_SENSORS);
    return await measure(await launch('electron', { file, atEnd: (ending) => void endings.unshift(ending) }));
  } finally {
    await endings.reduce((earlier, ending) => earlier.finally(ending), Promise.resolve());
  }
};
