import type { Component } from 'vue';
import { counted } from '../components/format';
import BmcServicePane from './BmcServicePane.vue';
import MirrorPane from './MirrorPane.vue';
import ProgramsPane from './ProgramsPane.vue';
import QemuPane from './QemuPane.vue';
import { useLinks, type ConnectionId } from './store';
import UsbipPane from './UsbipPane.vue';

/** A way in to the board for something outside. */
export interface Connection {
  id: ConnectionId;
  label: string;
  /** Who it is for. */
  purpose: string;
  component: Component;
  /** What is attached now, in a few words; null while it is off. */
  state(): string | null;
}

function usbipState(): string | null {
  const { offered, attached } = useLinks();
  if (offered.length === 0) return null;
  return attached.length > 0 ? `${attached.length} of ${offered.length} attached` : `${offered.length} offered`;
}

export const CONNECTIONS: readonly Connection[] = [
  {
    id: 'qemu',
    label: 'QEMU',
    purpose: 'Your firmware image',
    component: QemuPane,
    state: () => (useLinks().qemu?.isRunning ? 'running' : useLinks().qemu?.isBuilding ? 'building' : null),
  },
  {
    id: 'programs',
    label: 'Programs',
    purpose: 'Your scripts and daemons',
    component: ProgramsPane,
    state: () => (useLinks().shellCount > 0 ? counted(useLinks().shellCount, 'shell') : null),
  },
  { id: 'usbip', label: 'USB/IP', purpose: 'Your kernel and drivers', component: UsbipPane, state: usbipState },
  {
    id: 'mirror',
    label: 'Mirror',
    purpose: 'Sysfs, in a folder',
    component: MirrorPane,
    state: () => (useLinks().mirrorFolder === null ? null : 'on'),
  },
  {
    id: 'bmc-service',
    label: 'Redfish, IPMI',
    purpose: 'Your clients',
    component: BmcServicePane,
    state: () => (useLinks().clientCommands === null ? null : 'served'),
  },
];
