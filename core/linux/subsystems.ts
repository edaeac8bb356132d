import { SysfsDirectory, textFile } from './sysfs';

/** Undoes a registration. */
export type Undo = () => void;

/** The skeleton of /sys, and the rules by which a device joins a class or a bus. */
export class Subsystems {
  /** The root of the file system. */
  readonly root = new SysfsDirectory();
  readonly sys = this.root.directory('sys');
  readonly devices = this.sys.directory('devices');
  private readonly indexes = new Map<string, { used: Set<number>; lowestFree: number }>();

  constructor() {
    for (const path of ['bus/i2c/devices', 'bus/i2c/drivers', 'class/hwmon', 'class/i2c-dev']) this.sys.directory(path);
  }

  /** Takes the lowest free index of a subsystem, or `wanted`. */
  claimIndex(subsystem: string, wanted?: number): { index: number; release: Undo } {
    const pool = this.indexes.get(subsystem) ?? { used: new Set<number>(), lowestFree: 0 };
    this.indexes.set(subsystem, pool);
    while (pool.used.has(pool.lowestFree)) pool.lowestFree++;
    const index = wanted ?? pool.lowestFree;
    pool.used.add(index);
    const release = (): void => {
      pool.used.delete(index);
      pool.lowestFree = Math.min(pool.lowestFree, index);
    };
    return { index, release };
  }

  /** Lists a device's folder in `class/NAME` or `bus/NAME`, and links it back. Undoing it removes the folder. */
  enrol(folder: SysfsDirectory, subsystem: string, uevent: string = ''): Undo {
    const home = this.sys.directory(subsystem);
    const isClass = subsystem.startsWith('class/');
    const unlist = (isClass ? home : home.directory('devices')).link(folder.name, folder);
    folder.link('subsystem', home);
    folder.add('uevent', textFile(uevent, 0o644));
    return () => {
      unlist();
      folder.remove();
      if (isClass && folder.parent?.entries.size === 0) folder.parent.remove();
    };
  }
}
