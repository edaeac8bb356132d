import { chooseFile } from '../files/dialogs';

export function chooseImage(): Promise<string | null> {
  const filters = [
    { name: 'Flash images', extensions: ['mtd', 'bin', 'img', 'rom', 'ima'] },
    { name: 'All files', extensions: ['*'] },
  ];
  return chooseFile({ purpose: 'open', title: 'Choose the flash image', filters });
}
