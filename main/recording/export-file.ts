import { exportTraffic } from '../../core/export';
import type { Subject } from '../../core/recording/consume';
import type { ExportName } from '../../core/export/formats';
import { InputError } from '../../core/sim/input-error';
import { isSameFile, writeOutput } from '../files/output-file';

export async function exportToFile(subject: Subject, format: ExportName, path: string): Promise<void> {
  if (isSameFile(subject.traffic.remarks.fileName, path))
    throw new InputError(path, 'this is the file that is being exported; give the export another name');
  await writeOutput(path, (write) => exportTraffic(subject, format, write));
}
