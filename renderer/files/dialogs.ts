import { shallowRef } from 'vue';
import type { FileDialog } from '../../main/backend/desktop';
import { desktop, request } from '../backend/link';
import { saveByNativeDialog } from './save-target';

/** A suggestion is made of a device's or a host's name, and must be a file's name on any system. */
const NOT_IN_A_NAME = /["*/:<>?\\|]/g;

/** The dialog that the page is drawing, in a browser. */
export const pageDialog = shallowRef<(FileDialog & { finish(path: string | null): void }) | null>(null);

function showDialog(dialog: FileDialog): Promise<string | null> {
  if (desktop) return dialog.purpose === 'save' ? saveByNativeDialog(dialog) : request('files.nativeDialog', dialog);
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
  const path = await showDialog({ ...dialog, suggestedName: dialog.suggestedName?.replace(NOT_IN_A_NAME, '-') });
  if (path !== null && dialog.purpose === 'save') await request('files.chosenToSave', { path });
  return path;
}

export function chooseBoard(): Promise<string | null> {
  const filters = [{ name: 'Devicetrees and board files', extensions: ['dts', 'dtb', 'yaml', 'yml'] }];
  return chooseFile({ purpose: 'open', title: 'Choose the devicetree', filters });
}
