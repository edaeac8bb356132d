import { homedir } from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { connectTo, newBackend } from '../../support/backend';
import { folderWith } from '../../support/cli';

async function opened() {
  const folder = folderWith({
    'b.yaml': 'railbench: 1\n',
    bare: '',
    'out/c.yaml': 'railbench: 1\n',
    'next/d.yaml': 'railbench: 1\n',
  });
  const backend = newBackend();
  const at = (name: string) => path.join(folder, name);
  await backend.open(at('b.yaml'));
  const { request } = connectTo(backend);
  const target = (name: string, extensions = ['yaml', 'yml']) =>
    request('files.saveTarget', { parts: [name], extensions });
  return { folder, at, request, target };
}

test('a name to save under gets its extension, and the file that it then names is reported', async () => {
  const { at, target } = await opened();
  const names = { new: 'new.yaml', 'new.': 'new.yaml', 'rev1.2': 'rev1.2.yaml', 'a.YML': 'a.YML', 'a.txt': 'a.txt' };
  for (const [typed, name] of Object.entries(names))
    expect(await target(typed)).toEqual({ path: at(name), exists: false, problem: null });
  expect(await target('b')).toEqual({ path: at('b.yaml'), exists: true, problem: null });
  expect(await target('bare')).toEqual({ path: at('bare'), exists: true, problem: null });
  expect(await target('new', ['*'])).toMatchObject({ path: at('new') });
});

test('a place that cannot be written is told before the dialog closes', async () => {
  const { at, target } = await opened();
  expect((await target('missing/a')).problem).toBe(
    `${at('missing/a.yaml')}: cannot be written: there is no such folder`,
  );
  expect((await target('missing/')).problem).toBe(`${at('missing')}: there is no such folder`);
  expect((await target('b.yaml/a')).problem).toContain(`${at('b.yaml/a.yaml')}: cannot be written`);
});

test('~ is the home folder in any path from the window, but not as the start of a name', async () => {
  const { at, request } = await opened();
  const look = async (typed: string) => (await request('files.look', { parts: [typed] })).path;
  expect([await look('~'), await look('~/a'), await look('~a')]).toEqual([
    homedir(),
    path.join(homedir(), 'a'),
    at('~a'),
  ]);
  const missing = 'no-board-of-this-name.yaml';
  await expect(request('files.open', { path: `~/${missing}` })).rejects.toThrow(path.join(homedir(), missing));
});

test('a dialog starts where the last one saved, until another file is opened', async () => {
  const { folder, at, request } = await opened();
  const start = async () => (await request('files.look', { parts: [] })).path;
  expect(await start()).toBe(folder);
  await request('files.chosenToSave', { path: at('out/a.csv') });
  expect(await start()).toBe(at('out'));
  await request('files.open', { path: at('next/d.yaml') });
  expect(await start()).toBe(at('next'));
});
