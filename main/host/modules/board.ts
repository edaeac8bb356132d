import { z } from 'zod';
import type { Device } from '../../../core/bus/device';
import { RegisterIndex } from '../../../core/chips/kit/register-index';
import { deviceArgument } from '../../../core/console/arguments';
import type { Session } from '../../../core/session/session';
import { deviceView, signalsView } from '../../../core/views/device';
import { devicesInAlarm, deviceStatus, type DeviceStatus } from '../../../core/views/device-status';
import { fruView } from '../../../core/views/fru';
import { registerCommands } from '../../../core/views/i2c-tools';
import { partsView } from '../../../core/views/parts';
import { railCards } from '../../../core/views/rails';
import { memoryView, registersView } from '../../../core/views/registers';
import { sysfsView } from '../../../core/views/sysfs';
import { treeView } from '../../../core/views/tree';
import { boardEditor } from '../../edit/editor';
import { Refusal } from '../failure';
import type { Host } from '../host';
import { deviceEndpoint, endpoint, nameParam, pathParam, sessionView, type HostModule } from '../module';

const page = z.int().min(0).max(255);

async function openBoard(host: Host, path: string): Promise<void> {
  host.use(boardEditor).open(path);
}

function statusesOf(session: Session, names: readonly string[]): Record<string, DeviceStatus> {
  const devices = names.flatMap((name): Device | [] => session.hardware.findDevice(name) ?? []);
  return Object.fromEntries(devices.map((device) => [device.name, deviceStatus(session, device)]));
}

export const boardModule = {
  openers: [{ label: 'Boards', extensions: ['yaml', 'yml', 'dtb', 'dts'], open: openBoard }],
  views: {
    tree: sessionView({}, ({ hardware }) => treeView(hardware)),
    'tree.statuses': sessionView({ devices: z.array(nameParam).max(1000) }, (session, { devices }) =>
      statusesOf(session, devices),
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
} satisfies HostModule;
