/**
 * The editions of the rules that commands and drivers run by. A replay runs by the edition that its recording was made under, so
 * that it makes the same transfers and prints the same. Nothing else ever runs by an old one.
 */
export const Edition = {
  /** A recording that names none has this one. */
  First: 1,
  /** The bench checks what a chip is and ties bounds to a connection; `reg` and `wire` refuse more. */
  CheckedBench: 2,
  /** The drivers' transfers are held to a real kernel's. */
  KernelTransfers: 3,
  /** A mux channel is numbered when its driver binds, and a thermal zone sets its sensor's limits. */
  JudgedBoards: 4,
  /** An edge arrives at its time. Before, the plant sampled chips' outputs, and the BMC sampled SMBALERT#. */
  ExactEdges: 5,
  /** The BMC logs one event for a device that is lost. Before, it logged one for each channel. */
  DeviceLosses: 6,
  /** Linux has drivers for the parts of today's platforms, and chips answer what boards' firmware sends. */
  TodaysPlatforms: 7,
  /** The output bound takes a chip that NACKs for busy. Before, it took it for another chip. */
  BusyChips: 8,
  /** On a large board, `sensors` reads the root buses at the same time. Before, it read every chip in turn. */
  OverlappedSensors: 9,
  /** The console has `sudo`, braces, a history, and more commands and options. */
  ShellHabits: 10,
} as const;

export const CURRENT_EDITION: number = Edition.ShellHabits;
