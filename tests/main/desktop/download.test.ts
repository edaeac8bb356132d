import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import path from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { version } from 'electron/package.json';
import { builtCli, folderWith, ROOT } from '../../support/cli';

/** In Electron's place, a script that says that it ran. */
const ARCHIVE = zipSync({ electron: [strToU8('#!/bin/sh\necho window\n'), { os: 3, attrs: 0o100755 << 16 }] });
const ARCHIVE_NAME = `electron-v${version}-linux-${process.arch}.zip`;

async function addressOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const mirror = (serve: RequestListener) => addressOf(createServer(serve));

/** railbench beside the pinned `electron` package, which has yet to download anything. Gives what starts the app. */
function installation() {
  const folder = folderWith({ 'package.json': '{}' });
  cpSync(path.dirname(builtCli()), path.join(folder, 'out/main'), { recursive: true });
  const [ours, theirs] = [folder, ROOT].map((top) => path.join(top, 'node_modules'));
  mkdirSync(path.join(ours, 'electron'), { recursive: true });
  for (const name of ['electron/package.json', 'electron/install.js'])
    cpSync(path.join(theirs, name), path.join(ours, name));
  for (const name of ['@electron', '@electron-internal', 'ws'])
    symlinkSync(path.join(theirs, name), path.join(ours, name));
  const checksums = { [ARCHIVE_NAME]: createHash('sha256').update(ARCHIVE).digest('hex') };
  writeFileSync(path.join(ours, 'electron/checksums.json'), JSON.stringify(checksums));

  // The page is not built here, so the fallback to a browser ends at once.
  return async (mirrorAddress: string, variables: Record<string, string> = {}) => {
    const env = { HOME: folder, DISPLAY: ':99', ELECTRON_MIRROR: `http://${mirrorAddress}/`, ...variables };
    const child = spawn(process.execPath, [path.join(folder, 'out/main/cli.cjs')], { env });
    let said = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
    await once(child, 'close');
    return said;
  };
}

describe.skipIf(process.platform !== 'linux')("Electron's download", () => {
  test("goes through npm's proxy, shows its progress, and happens once", async () => {
    const tunnels: (string | undefined)[][] = [];
    const proxy = createServer().on('connect', ({ url = '', headers }, client) => {
      tunnels.push([url, headers['proxy-authorization']]);
      const far = connect(Number(url.split(':')[1]), '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
      for (const end of [client, far]) end.on('error', () => end.destroy());
      client.pipe(far).pipe(client);
    });
    const [source, through] = [await mirror((_, response) => response.end(ARCHIVE)), await addressOf(proxy)];
    const start = installation();
    const said = await start(source, { npm_config_https_proxy: `http://me:secret@${through}` });
    expect(said).toContain(`downloading Electron ${version}, once (the proxy is ${through})\n  0.0 of 0.0 MB\n`);
    expect(said).toMatch(/^window$/m);
    expect(said).not.toContain('secret');
    expect(await start(source)).not.toContain('downloading');
    expect(tunnels).toEqual([[source, `Basic ${btoa('me:secret')}`]]);
  });

  test('that fails gives the cause and what to try', async () => {
    const start = installation();
    const causeOf = async (...given: Parameters<typeof start>) =>
      /could not be downloaded \((.*)\); serving .*\n.*HTTPS_PROXY.*ELECTRON_MIRROR/.exec(await start(...given))?.[1];
    const empty = await mirror((_, response) => response.writeHead(404).end());
    const wrong = await mirror((_, response) => response.end('Please log in to this network'));
    const gone = createServer();
    const closed = await addressOf(gone);
    gone.close();

    expect(await causeOf(empty)).toBe(`Response code 404 (Not Found) for http://${empty}/v${version}/${ARCHIVE_NAME}`);
    expect(await causeOf(wrong)).toMatch(/checksum .* did not match/);
    expect(await causeOf(empty, { HTTPS_PROXY: closed, HTTP_PROXY: closed })).toBe(`connect ECONNREFUSED ${closed}`);
    expect(await causeOf(empty, { HTTPS_PROXY: 'http://proxy:port' })).toContain('not of the form');
  });
});
