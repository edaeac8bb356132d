import type { PortListing, Port, SerialLink, SerialPorts } from './link';

/** What adapters need of the machine. Everything here throws a LinkError once its port is gone or has hung. */

/** One report goes out for each `send`, and the reports that come in are one stream of bytes. */
export interface HidDevices {
  list(usbId: string): Promise<PortListing[]>;
  open(path: string): Promise<SerialLink>;
}

export type NativeArgument = number | Uint8Array | Uint16Array | Uint32Array;

/** A C library's functions, by name. An array is passed as a pointer to its contents. */
export type NativeLibrary<Name extends string> = (name: Name, ...args: NativeArgument[]) => Promise<number>;

/** A structure for an ioctl. The fields at `pointers` hold offsets into `bytes`, and become addresses. */
export interface IoctlData {
  bytes: Uint8Array;
  pointers: number[];
}

export interface DeviceFile {
  /** Gives the error's number, or 0. */
  ioctl(request: number, argument: number | IoctlData): Promise<number>;
  close(): Promise<void>;
}

/** This machine's /dev and /sys. What is missing is empty. */
export interface LinuxFiles {
  /** Why there are none, on another system. */
  readonly obstacle?: string;
  readonly pointerBytes: 4 | 8;
  open(path: string): Promise<DeviceFile>;
  names(folder: string): Promise<string[]>;
  text(path: string): Promise<string>;
  target(link: string): Promise<string>;
}

/** A POSIX shell on another machine. */
export interface Shell extends Port {
  /** Standard error is part of the output. */
  run(script: string, timeoutMs: number): Promise<{ status: number; output: string }>;
}

export interface SshDestination {
  /** `root@bmc`. */
  login: string;
  port?: number;
}

export interface AdapterHost {
  ports: SerialPorts;
  hid: HidDevices;
  linux: LinuxFiles;
  /** `prototypes` are C declarations. */
  aardvarkLibrary<Name extends string>(prototypes: Record<Name, string>): Promise<NativeLibrary<Name>>;
  /** Those that are open to one destination share a connection. */
  ssh(destination: SshDestination): Promise<Shell>;
}
