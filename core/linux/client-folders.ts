import type { Client } from './client';
import type { Subsystems, Undo } from './subsystems';
import { textFile, type SysfsDirectory } from './sysfs';

/** The clients' own folders in /sys. An I2C client always has one; any other only while its driver is bound. */
export class ClientFolders {
  private readonly undos = new Map<Client, Undo>();

  constructor(private readonly subsystems: Subsystems) {}

  addI2c(client: Client, adapterFolder: SysfsDirectory): void {
    const name = (): string => `${client.binding?.exposure.renamedTo ?? client.name}\n`;
    this.add(client, adapterFolder, 'i2c', client.name).add('name', textFile(name));
  }

  /** An ISA driver makes its own platform device, named for the base address that it found, and so has no path. */
  addPlatform(client: Client, platformPath: string | undefined): SysfsDirectory {
    const parent = this.subsystems.devices.directory(platformPath?.replace(/\/[^/]*$/, '') ?? 'platform');
    return this.add(client, parent, 'platform', client.id.split('.')[0]);
  }

  remove(client: Client): void {
    this.undos.get(client)?.();
    this.undos.delete(client);
  }

  private add(client: Client, parent: SysfsDirectory, bus: 'i2c' | 'platform', alias: string): SysfsDirectory {
    const folder = (client.folder = parent.directory(client.id));
    const modalias = `${bus}:${alias}\n`;
    folder.add('modalias', textFile(modalias));
    this.undos.set(client, this.subsystems.enrol(folder, `bus/${bus}`, `MODALIAS=${modalias}`));
    return folder;
  }
}
