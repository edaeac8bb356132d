import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { appPath } from '../../app-root';
import { describeSystemError } from '../../files/system-error';

/** A slow download may take as long as it needs. Only one that has stopped is given up. */
const LONGEST_SILENCE_MS = 30_000;

/** Each variable that Electron's downloader reads, and those of npm's settings that stand in for it. */
const PROXY_SETTINGS = {
  https_proxy: ['npm_config_https_proxy', 'npm_config_proxy'],
  http_proxy: ['npm_config_proxy', 'npm_config_https_proxy'],
  no_proxy: ['npm_config_noproxy'],
};

export class DownloadFailure extends Error {}

export interface DownloadProgress {
  started(version: string, proxy: string | undefined): void;
  /** Not every server tells the total. */
  received(bytes: number, totalBytes: number | null): void;
}

/** What is used of `@electron/get`, which comes with the `electron` package. */
interface Downloader {
  initializeProxy(): void;
  downloadArtifact(details: object): Promise<string>;
}

export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(appPath('package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Asking the package itself would start a download that shows nothing. */
export function installedProgram(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  const program = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8')) : undefined;
  return program && existsSync(program) ? program : undefined;
}

/** The user's own variables come before npm's settings. A bare `host:port` is a proxy too, as it is to curl. */
function proxyVariables(env: NodeJS.ProcessEnv): Record<string, string> {
  const entries = Object.entries(PROXY_SETTINGS).flatMap(([name, npmNames]) => {
    const value = [name, name.toUpperCase(), ...npmNames].map((each) => env[each]).find(Boolean);
    if (value === undefined) return [];
    return [[name, name === 'no_proxy' || value.includes('://') ? value : `http://${value}`]];
  });
  return Object.fromEntries(entries) as Record<string, string>;
}

/** Gives the proxy's address without its password, if there is one. */
function useProxy(downloader: Downloader): string | undefined {
  const variables = proxyVariables(process.env);
  const proxies = [variables.https_proxy, variables.http_proxy].filter(Boolean);
  if (proxies.length === 0) return undefined;
  // The downloader would go round a proxy that it cannot use, and say nothing.
  if (!proxies.every((proxy) => /^(https?|socks5?):/i.test(proxy) && URL.canParse(proxy)))
    throw new DownloadFailure("the proxy's address is not of the form http://HOST:PORT or socks5://HOST:PORT");
  Object.assign(process.env, variables, { ELECTRON_GET_USE_PROXY: '1' });
  downloader.initializeProxy();
  return new URL(proxies[0]).host;
}

/** `fetch` says only "fetch failed". What happened is at the end of its causes. */
function causeOf(error: unknown): string {
  const inner = error instanceof AggregateError ? (error.errors[0] as unknown) : (error as Error).cause;
  if (inner instanceof Error) return causeOf(inner);
  const { path, message } = error as NodeJS.ErrnoException;
  return (path && describeSystemError(error)) || message.split('\n')[0];
}

/** Into the cache where the package's installer looks, and held to the same checksums. */
async function download(folder: string, progress: DownloadProgress): Promise<void> {
  const load = createRequire(join(folder, 'package.json'));
  const downloader = load('@electron/get') as Downloader;
  const { version } = load('./package.json') as { version: string };
  progress.started(version, useProxy(downloader));
  const stop = new AbortController();
  const silence = setTimeout(
    () => stop.abort(new Error(`nothing has arrived for ${LONGEST_SILENCE_MS / 1000} s`)),
    LONGEST_SILENCE_MS,
  );
  const getProgressCallback = ({ transferred, total }: { transferred: number; total: number | null }): void => {
    silence.refresh();
    progress.received(transferred, total);
  };
  await downloader
    .downloadArtifact({
      version,
      artifactName: 'electron',
      cacheRoot: process.env.electron_config_cache,
      checksums: process.env.electron_use_remote_checksums ? undefined : (load('./checksums.json') as object),
      downloadOptions: { quiet: true, signal: stop.signal, getProgressCallback },
    })
    .finally(() => clearTimeout(silence));
}

async function unpack(folder: string): Promise<void> {
  await promisify(execFile)(process.execPath, [join(folder, 'install.js')]).catch(({ stderr }: { stderr: string }) => {
    throw new DownloadFailure(
      `it cannot be unpacked in ${folder}: ${/Error: (.*)/.exec(stderr)?.[1] ?? stderr.trim()}`,
    );
  });
}

/** Gives the path of the program. Throws a DownloadFailure with the cause. */
export async function installProgram(folder: string, progress: DownloadProgress): Promise<string> {
  await download(folder, progress).catch((error: unknown) => {
    throw new DownloadFailure(causeOf(error));
  });
  await unpack(folder);
  const program = installedProgram(folder);
  if (program === undefined) throw new DownloadFailure('the archive holds no program for this system');
  return program;
}
