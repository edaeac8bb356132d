import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { z } from 'zod';
import { appPath } from '../app-root';
import { fileDialog } from '../backend/desktop';
import { agreeToReplace, belongsToApp } from '../files/destination';
import { checkOutput } from '../files/output-file';
import { isWithin, realPathOf } from '../files/real-path';
import { withExtension } from '../files/typed-path';
import { listExamples } from './examples';
import { describeFailure, Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import { endpoint, nameParam, pathParam, type BackendModule } from '../backend/module';

export interface FolderEntry {
  name: string;
  path: string;
  isFolder: boolean;
}

export interface PathInfo {
  path: string;
  parent: string;
  kind: 'folder' | 'file' | 'missing';
  entries: FolderEntry[];
}

/** What a save dialog would write to. */
interface SaveTarget {
  path: string;
  exists: boolean;
  /** Why nothing can be written there. */
  problem: string | null;
}

/** The folder of the last save, which counts until another file is opened. Electron leaves it to us to remember. */
const lastSave = (): { folder?: string; whileRecent?: string } => ({});

/** Where a file dialog starts: where the user last worked, and never among the examples or the app's other files. */
function workingFolder(backend: Backend): string {
  const { recentFiles } = backend.settings;
  const { folder: saved, whileRecent } = backend.use(lastSave);
  const isUsers = (folder: string): boolean => existsSync(folder) && !belongsToApp(realPathOf(folder));
  if (saved !== undefined && whileRecent === recentFiles[0] && isUsers(saved)) return saved;
  const recent = recentFiles.map((path) => dirname(path)).find(isUsers);
  // A desktop's launcher starts a program at the root, and "npm start" in the checkout.
  const here = process.cwd();
  return recent ?? (dirname(here) === here || isWithin(realPathOf(appPath()), here) ? homedir() : here);
}

async function kindOf(path: string): Promise<PathInfo['kind']> {
  const stats = await stat(path).catch(() => undefined);
  return !stats ? 'missing' : stats.isDirectory() ? 'folder' : 'file';
}

async function lookAt(path: string): Promise<PathInfo> {
  const kind = await kindOf(path);
  const found = kind === 'folder' ? await readdir(path, { withFileTypes: true }) : [];
  const entries = found
    .filter(({ name }) => !name.startsWith('.'))
    .map(async (entry) => {
      const entryPath = join(path, entry.name);
      const isFolder = entry.isSymbolicLink() ? (await kindOf(entryPath)) === 'folder' : entry.isDirectory();
      return { name: entry.name, path: entryPath, isFolder };
    });
  return { path, parent: dirname(path), kind, entries: await Promise.all(entries) };
}

async function saveTarget(folder: string, parts: string[], extensions: string[]): Promise<SaveTarget> {
  const typed = resolve(folder, ...parts);
  if (['/', sep].some((slash) => parts.at(-1)?.endsWith(slash)))
    return { path: typed, exists: false, problem: `${typed}: there is no such folder` };
  // A file that is there was chosen by its whole name.
  const path = (await kindOf(typed)) === 'file' ? typed : withExtension(typed, extensions);
  const exists = (await kindOf(path)) !== 'missing';
  try {
    // Whether an input may be replaced is for the writer to say.
    checkOutput(path, { existing: 'update' });
    return { path, exists, problem: null };
  } catch (error) {
    return { path, exists, problem: describeFailure(error) };
  }
}

export const filesModule = {
  views: {
    'files.recent': endpoint({}, ({ settings }) =>
      settings.recentFiles.map((path) => ({ path, name: basename(path), folder: dirname(path) })),
    ),
  },
  requests: {
    'files.open': endpoint({ path: pathParam }, (backend, { path }) => backend.open(path)),
    'files.close': endpoint({}, (backend) => backend.close()),
    'files.forgetRecent': endpoint({}, ({ settings }) => settings.forgetFiles()),
    'files.examples': endpoint({}, listExamples),
    'files.kinds': endpoint({}, ({ openers }) =>
      openers.map(({ label, extensions }) => ({ name: label, extensions: [...extensions] })),
    ),
    'files.nativeDialog': endpoint(fileDialog.shape, (backend, dialog) => {
      if (!backend.options.desktop) throw new Refusal('only the desktop app has native dialogs');
      return backend.options.desktop.chooseFile(dialog, workingFolder(backend));
    }),
    /** For the dialog that the page draws in a browser. Each part of the path is taken from the one before. */
    'files.look': endpoint({ parts: z.array(pathParam).max(2) }, (backend, { parts }) =>
      lookAt(resolve(workingFolder(backend), ...parts)),
    ),
    'files.saveTarget': endpoint(
      { parts: z.array(pathParam).min(1).max(2), extensions: z.array(nameParam).max(100) },
      (backend, { parts, extensions }) => saveTarget(workingFolder(backend), parts, extensions),
    ),
    /** A save dialog has given this path, so the user has agreed to lose what is there. */
    'files.chosenToSave': endpoint({ path: pathParam }, (backend, { path }) => {
      agreeToReplace(path);
      Object.assign(backend.use(lastSave), { folder: dirname(path), whileRecent: backend.settings.recentFiles[0] });
    }),
    'files.beginUpload': endpoint({ sizeBytes: z.number().nonnegative().optional() }, ({ uploads }, { sizeBytes }) =>
      uploads.newFolder(sizeBytes),
    ),
    'files.upload': endpoint(
      {
        folder: z.int(),
        name: nameParam,
        base64: z.string(),
        isFirstPart: z.boolean(),
        within: z.array(nameParam).max(16).optional(),
      },
      ({ uploads }, { folder, name, base64, isFirstPart, within }) =>
        uploads.write(folder, name, Buffer.from(base64, 'base64'), isFirstPart, within),
    ),
  },
} satisfies BackendModule;
