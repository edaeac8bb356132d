import { InputError } from '../../../core/base/input-error';
import type { ExportName } from '../../../core/tools/export/formats';
import { EventLoopPacer } from '../../live/pacer';
import { exportToFile } from '../../recording/export-file';
import { statusOfSignal } from '../../signal-status';
import { printError } from '../exit';
import { openSubject, printRemarks } from './open-subject';
import type { TrafficFlags } from './options';

export interface ExportFlags extends TrafficFlags {
  format: ExportName;
  output: string;
  signal?: string[];
  signals: boolean;
}

export async function runExport(path: string, flags: ExportFlags): Promise<void> {
  if (flags.signal && flags.format !== 'vcd')
    throw new InputError('--signal', 'only a VCD holds nets and rails; give --format vcd, or leave it out');
  const subject = openSubject(path, flags);
  subject.selection.signals = flags.signals ? flags.signal : [];
  // An interrupt unwinds the export, so that its unfinished file is removed.
  let signal: NodeJS.Signals | undefined;
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => (signal = name));
  const pacer = new EventLoopPacer();
  subject.pacer = {
    isSliceOver: () => pacer.isSliceOver(),
    async nextSlice() {
      await pacer.nextSlice();
      if (signal) throw new Error(signal);
    },
  };
  try {
    await exportToFile(subject, flags.format, flags.output, (reason) => printError(`warning: ${path}: ${reason}`));
    printRemarks(subject.traffic.remarks);
  } catch (error) {
    if (!signal) throw error;
    process.exitCode = statusOfSignal(signal);
  }
}
