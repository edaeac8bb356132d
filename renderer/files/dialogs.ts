import { shallowRef } from 'vue';
import type { FileDialog } from '../../main/backend/desktop';
import { desktop, request } from '../backend/link';

/** The dialog that the page is drawing, in a browser. */
export const pageDialog = shallowRef<(FileDialog & { finish(path: string | null): void }) | null>(null);

function showDialog(dialog: FileDialog): Promise<string | null> {
  if (desktop) return request('files.nativeDialog', dialog);
  pageDialog.value?.finish(null);
  return new Promise((resolve) => {
    pageDialog.value = {
      ...dialog,
      finish(path) {
        pageDialog.value = null;
        resolve(path);
      },
    };
  });
}

/** Asks for a file to open or to save. Gives its path on the backend's machine, or null if the user cancels. */
export async function chooseFile(dialog: FileDialog): Promise<string | null> {
  const path = await showDialog(dialog);
  if (path !== null && dialog.purpose === 'save') await request('files.chosenToSave', { path });
  return path;
}

export function chooseBoard(): Promise<string | null> {
  const filters = [{ name: 'Devicetrees and board files', extensions: ['dts', 'dtb', 'yaml', 'yml'] }];
  return chooseFile({ purpose: 'open', title: 'Choose the devicetree', filters });
}
