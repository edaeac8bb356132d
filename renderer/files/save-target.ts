import type { FileDialog } from '../../main/backend/desktop';
import { request } from '../backend/link';
import { ask } from '../stores/question';

export function mayReplace(path: string): Promise<boolean> {
  return ask({ title: 'Replace the file?', text: `${path} already exists.`, action: 'Replace', isDangerous: true });
}

/** The system's dialog asks only about the name as it was typed, and adds no extension on Linux. */
export async function saveByNativeDialog(dialog: FileDialog): Promise<string | null> {
  const extensions = dialog.filters.flatMap((filter) => filter.extensions);
  for (let { suggestedName } = dialog; ;) {
    const chosen = await request('files.nativeDialog', { ...dialog, suggestedName });
    if (chosen === null) return null;
    const { path, exists, problem } = await request('files.saveTarget', { parts: [chosen], extensions });
    if (problem === null && (!exists || path === chosen || (await mayReplace(path)))) return path;
    if (problem !== null && !(await ask({ title: 'It cannot be saved there', text: problem, action: 'Choose again…' })))
      return null;
    suggestedName = path;
  }
}
