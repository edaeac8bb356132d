import { request } from '../backend/link';
import { useBench } from '../bench/store';
import type { IconName } from '../components/icons';
import { useEditor } from '../edit/store';
import { chooseBoard, chooseFile } from '../files/dialogs';
import { useFiles } from '../files/store';
import { useLinks } from '../links/store';
import type { MenuItem } from '../stores/registry';
import { useWorkspace } from '../stores/workspace';

/** What people come to do. */
export interface Job {
  title: string;
  text: string;
  icon: IconName;
  actions: MenuItem[];
}

async function openChosen(chosen: Promise<string | null>): Promise<void> {
  const path = await chosen;
  if (path !== null) await useFiles().open(path);
}

export function openPlatform(): Promise<void> {
  return openChosen(
    chooseFile({ purpose: 'folder', title: "Choose a folder of entity-manager's configurations", filters: [] }),
  );
}

function openCapture(): Promise<void> {
  const filters = [
    { name: 'Captures and recordings', extensions: ['sr', 'csv', 'txt', 'log', 'rbrec'] },
    { name: 'All files', extensions: ['*'] },
  ];
  return openChosen(chooseFile({ purpose: 'open', title: 'Open a capture', filters }));
}

async function connectAdapter(): Promise<void> {
  await request('edit.new', { bus: 1 });
  useWorkspace().workspaceTab = 'bench';
}

export const JOBS: readonly Job[] = [
  {
    title: 'Open a devicetree or platform',
    text: "A .dts or .dtb comes alive, alone or with a folder of entity-manager's files.",
    icon: 'chip',
    actions: [
      { label: 'Devicetree…', run: () => openChosen(chooseBoard()) },
      { label: 'Platform…', run: openPlatform },
    ],
  },
  {
    title: 'Boot firmware',
    text: "Your flash image runs in QEMU, and finds the board's chips on its buses.",
    icon: 'play',
    actions: [{ label: 'Flash image…', run: () => (useLinks().isAskingToBoot = true) }],
  },
  {
    title: 'Connect to a real board',
    text: 'Through a USB-I2C adapter, or its own BMC. Chips are read-only until you arm them.',
    icon: 'plug',
    actions: [
      { label: 'Adapter', run: connectAdapter },
      { label: 'Over SSH…', run: () => (useBench().isOpeningMachine = true) },
    ],
  },
  {
    title: 'Open a capture',
    text: "A logic analyser's capture or a recording, decoded, with its faults explained.",
    icon: 'bus',
    actions: [
      { label: 'Capture…', run: openCapture },
      { label: 'Paste an i2cdump…', run: () => (useEditor().dialog = { kind: 'dump', text: '' }) },
    ],
  },
];
