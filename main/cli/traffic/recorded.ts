import type { Session } from '../../../core/session/session';
import { prepareOutputFile } from '../../files/output-file';
import { startRecording } from '../../recording/record';
import { EXIT_BAD_INPUT, printError } from '../exit';

export interface RecordFlag {
  record?: string;
}

/**
 * Runs `work` under `--record`, if that was given, on a session that has just been opened. `work` gives an exit
 * status. A full disk ends the recording and not the work, but the status tells of it.
 */
export async function recorded(
  session: Session,
  { record }: RecordFlag,
  inputs: readonly (string | undefined)[],
  work: () => Promise<number>,
): Promise<number> {
  if (record === undefined) return work();
  prepareOutputFile(record, inputs);
  let hasFailed = false;
  const recording = await startRecording(session, record, {
    fromBoot: session.hasBooted,
    onFailure(message) {
      hasFailed = true;
      printError(message);
    },
  });
  const status = await work().finally(() => recording.stop());
  return hasFailed ? EXIT_BAD_INPUT : status;
}
