import { z } from 'zod';
import type { Device } from '../../core/hardware/device';
import { RegisterIndex } from '../../core/chips/kit/register-index';
import { deviceArgument } from '../../core/session/console/arguments';
import type { Session } from '../../core/session/session';
import { deviceView, signalsView } from '../../core/tools/views/device';
import { deviceMarks, devicesInAlarm, deviceStatus, type DeviceStatus } from '../../core/tools/views/device-status';
import { fruView } from '../../core/tools/views/fru';
import { registerCommands } from '../../core/tools/views/i2c-tools';
import { partsView } from '../../core/tools/views/parts';
import { railCards } from '../../core/tools/views/rails';
import { memoryView, registersView } from '../../core/tools/views/registers';
import { sysfsView } from '../../core/tools/views/sysfs';
import { treeView } from '../../core/tools/views/tree';
import { boardEditor } from '../edit/editor';
import { Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import { deviceEndpoint, endpoint, nameParam, pathParam, sessionView, type BackendModule } from '../backend/module';

const page = z.int().min(0).max(255);

function openBoard(backend: Backend, path: string): Promise<void> {
  return backend.use(boardEditor).open(path);
}

function statusesOf(session: Session, names: readonly string[]): Record<string, DeviceStatus> {
  const devices = names.flatMap((name): Device | [] => session.hardware.findDevice(name) ?? []);
  return Object.fromEntries(devices.map((device) => [device.name, deviceStatus(session, device)]));
}

export const boardModule = {
  openers: [{ label: 'Boards', extensions: ['yaml', 'yml', 'dtb', 'dts', 'dtbo', 'dtso', 'overlay'], open: openBoard }],
  views: {
    tree: sessionView({}, (session) => treeView(session)),
    'tree.statuses': sessionView({ devices: z.array(nameParam).max(1000) }, (session, { devices }) =>
      statusesOf(session, devices),
    ),
    'tree.marks': sessionView({}, (session) =>
      session.hardware.devices.map((device) => ({ name: device.name, ...deviceMarks(session, device) })),
    ),
    'tree.alarms': sessionView({}, devicesInAlarm),
    parts: sessionView({}, partsView),
    device: deviceEndpoint({}, (device, _params, session) => deviceView(session, device)),
    'device.signals': deviceEndpoint({}, signalsView),
    'device.registers': deviceEndpoint({ page }, (device, params) => ({
      page: params.page,
      registers: registersView(device, params.page),
    })),
    'device.pages': deviceEndpoint({}, railCards),
    'device.memory': deviceEndpoint(
      { offset: z.int().nonnegative(), count: z.int().min(0).max(4096) },
      (device, { offset, count }) => ({ offset, ...memoryView(device, offset, count) }),
    ),
    'device.fru': deviceEndpoint({}, (device) => ({ fru: fruView(device) })),
    sysfs: sessionView({ path: pathParam }, ({ kernel }, { path }) => ({ listing: sysfsView(kernel.root, path) })),
  },
  requests: {
    'device.registerCommands': endpoint({ device: nameParam, address: z.int(), page }, ({ session }, params) => {
      const device = session && deviceArgument(session, params.device);
      const register = RegisterIndex.of(device?.definition?.registers ?? []).find(params.address, params.page);
      if (!device || !register) throw new Refusal(`${params.device} has no such register`);
      return registerCommands(device, register, params.page);
    }),
  },
} satisfies BackendModule;
