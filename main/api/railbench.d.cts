/** The package's public interface. */

export interface OpenOptions {
  /** More folders in which to look for devicetree includes. */
  include?: string[];
  /** For everything random. The default is 0. */
  seed?: number;
  /** Gives a board that has no BMC one that polls all of its sensors. */
  bmc?: boolean;
}

/** A device, as `railbench tree --json` lists it. */
export interface DeviceInfo {
  name: string;
  /** Null on ISA, as are `address` and `controller`. */
  bus: number | null;
  address: number | null;
  /** Only on ISA. */
  port?: number;
  /** The number of its root bus. */
  controller: number | null;
  /** The muxes from the root, as address and channel. A GPIO mux has no address. */
  via: readonly (readonly [number | null, number])[];
  compatible: string | null;
  chip: string | null;
  standIn?: true;
  driver: string | null;
  /** The sysfs folder that holds its attribute files. */
  hwmon: string | null;
}

/** What a console command did, as `railbench run --json` prints it. */
export interface CommandResult {
  command: string;
  output: string;
  /** `code` is an errno name, or `EXPECT` for an expectation that did not hold. */
  error: { code: string; message: string } | null;
}

/** A running board. Its virtual clock moves only while a command runs, and commands run one after another. */
export interface Board {
  readonly name: string;
  readonly warnings: readonly string[];
  readonly timeSeconds: number;
  devices(): DeviceInfo[];
  /** Runs a console line, and gives its output without the last line end. A failure rejects with a CommandError. */
  run(command: string): Promise<string>;
  /** Runs a console line that may fail. */
  attempt(command: string): Promise<CommandResult>;
  /** Frees any serial port. */
  close(): Promise<void>;
}

export class CommandError extends Error {
  readonly command: string;
  readonly code: string;
}

/** A file that cannot be read. The message is `place: reason`. */
export class InputError extends Error {
  /** `file`, or `file:line`. */
  readonly place: string;
  readonly reason: string;
}

/** Opens a `.yaml`, `.dts` or `.dtb` file, and binds its drivers. Throws an InputError. */
export function openBoard(file: string, options?: OpenOptions): Board;
