export const IPC_CHANNEL = 'railbench';

/** All that the preload script gives the page. */
export interface Bridge {
  send(message: string): void;
  onMessage(listener: (message: string) => void): void;
  /** Where a dropped file is on the disk; empty if it is not. */
  pathOf(file: File): string;
}
