import { printError } from '../exit';
import type { DownloadProgress } from './electron-package';

const TERMINAL_INTERVAL_MS = 200;
const LOG_INTERVAL_MS = 5000;

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

/** A terminal gets one line that counts up, and a log gets a line now and then. */
export function downloadPrinter(): DownloadProgress {
  const { isTTY } = process.stderr;
  let nextMs = 0;
  let shown = '';
  return {
    started(version, proxy) {
      printError(`railbench: downloading Electron ${version}, once${proxy ? ` (the proxy is ${proxy})` : ''}`);
    },
    received(bytes, totalBytes) {
      const text = `  ${megabytes(bytes)}${totalBytes ? ` of ${megabytes(totalBytes)}` : ''} MB`;
      if (text === shown || (performance.now() < nextMs && bytes !== totalBytes)) return;
      nextMs = performance.now() + (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS);
      shown = text;
      process.stderr.write(isTTY ? `${text}\x1b[K\r` : `${text}\n`);
    },
  };
}
