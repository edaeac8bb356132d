import { Errno, errno } from '../sim/errno';
import { hexDigits } from '../sim/numbers';
import { attempt, type Task } from '../sim/task';
import type { Adapter } from './adapter';
import type { Kernel } from './kernel';
import { writeOnlyFile } from './sysfs';

const LONGEST_DEVICE_NAME = 19;

/** The address at the start of `text`, read as scanf's %hi does, or why there is none. */
function scanAddress(text: string): number | string {
  const match = /^\s*(0x[\da-f]+|0[0-7]*|[1-9]\d*)(.?)/is.exec(text);
  if (!match) return "Can't parse I2C address";
  if (!['', '\n'].includes(match[2])) return 'Extra parameters';
  return (/^0\d/.test(match[1]) ? parseInt(match[1], 8) : Number(match[1])) % 0x10000;
}

function* newDevice(kernel: Kernel, adapter: Adapter, text: string): Task {
  const blank = text.indexOf(' ');
  const address =
    blank < 0
      ? 'Missing parameters'
      : blank > LONGEST_DEVICE_NAME
        ? 'Invalid device name'
        : scanAddress(text.slice(blank));
  if (typeof address === 'string') {
    kernel.logBus(adapter, 'error', `new_device: ${address}`);
    throw errno('EINVAL');
  }
  const name = text.slice(0, blank);
  yield* attempt(kernel.bind(kernel.addClient({ bus: adapter.number, address, name, declaredBy: null })));
  kernel.logBus(adapter, 'info', `new_device: Instantiated device ${name} at 0x${hexDigits(address)}`);
}

function* deleteDevice(kernel: Kernel, adapter: Adapter, text: string): Task {
  const address = scanAddress(text);
  if (typeof address === 'string') {
    kernel.logBus(adapter, 'error', `delete_device: ${address}`);
    throw errno('EINVAL');
  }
  const client = adapter.clients.get(address);
  if (client?.record.declaredBy !== null) {
    kernel.logBus(adapter, 'error', "delete_device: Can't find device in list");
    throw errno('ENOENT');
  }
  kernel.logBus(adapter, 'info', `delete_device: Deleting device ${client.name} at 0x${hexDigits(address)}`);
  yield* kernel.removeClient(client);
}

export function addAdapterControls(kernel: Kernel, adapter: Adapter): void {
  adapter.folder.add(
    'new_device',
    writeOnlyFile((text) => newDevice(kernel, adapter, text)),
  );
  adapter.folder.add(
    'delete_device',
    writeOnlyFile((text) => deleteDevice(kernel, adapter, text)),
  );
}

/** A driver's `bind` and `unbind`, which take a device's name such as `3-0048`. */
export function addDriverControls(kernel: Kernel, bus: 'i2c' | 'platform', driverName: string): void {
  const folder = kernel.subsystems.sys.directory(`bus/${bus}/drivers/${driverName}`);
  const control = (binding: boolean) =>
    function* (text: string): Task {
      const client = kernel.clients.find(({ id }) => id === text.replace(/\n$/, ''));
      if (!client || kernel.driverFor(client)?.name !== driverName) throw errno('ENODEV');
      if (binding === (client.binding !== undefined)) throw errno(binding ? 'EBUSY' : 'ENODEV');
      const outcome = yield* attempt(binding ? kernel.bind(client) : kernel.unbind(client));
      if (outcome instanceof Errno) throw outcome;
    };
  folder.add('bind', writeOnlyFile(control(true)));
  folder.add('unbind', writeOnlyFile(control(false)));
}
