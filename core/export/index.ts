import type { ChipTable } from '../decode/layout';
import { Interpreter, type Knowledge } from '../recording/interpreter';
import { deviceNameOf, namesOf, type Selection } from '../recording/selection';
import type { Traffic } from '../recording/traffic';
import type { Pacer } from '../session/session';
import { InputError } from '../sim/input-error';
import { didYouMean } from '../sim/suggest';
import { readingsCsv, transfersCsv } from './csv';
import type { Consumer, ExportFormat } from './exporter';
import type { ExportName } from './formats';
import { htmlReport } from './html';
import { script } from './script';
import { Survey } from './survey';
import { vcd } from './vcd';

const FORMATS: Record<ExportName, ExportFormat> = {
  csv: transfersCsv,
  readings: readingsCsv,
  vcd,
  html: htmlReport,
  script,
};
const ITEMS_BETWEEN_PACER_CHECKS = 256;

/** A file, what is known of it, and the part that is wanted. */
export interface Subject {
  traffic: Traffic;
  knowledge: Knowledge;
  selection: Selection;
  /** To cancel, it throws. */
  pacer?: Pacer;
}

/** Shows the whole file to a consumer. A selected device that is neither on the board nor in the file is an error. */
export async function consume(
  subject: Subject,
  start: (interpreter: Interpreter) => Consumer,
  assumed?: ChipTable,
): Promise<void> {
  const { traffic, knowledge, selection, pacer } = subject;
  const interpreter = new Interpreter(traffic, knowledge, assumed);
  const consumer = start(interpreter);
  const unmet = new Set(selection.devices?.filter((name) => !interpreter.hardware?.findDevice(name)));
  const met = new Set(interpreter.hardware?.devices.map(({ name }) => name));
  let count = 0;
  for (const entry of traffic.entries()) {
    const item = interpreter.take(entry);
    consumer.add(item);
    if (unmet.size > 0 && item.type === 'decoded') {
      met.add(deviceNameOf(item.decoded));
      for (const name of namesOf(item.decoded)) unmet.delete(name);
    }
    if (++count % ITEMS_BETWEEN_PACER_CHECKS === 0 && pacer?.isSliceOver()) await pacer.nextSlice();
  }
  for (const name of unmet) {
    const hint = didYouMean(name, met) || `; it has ${[...met].slice(0, 12).join(', ')}`;
    throw new InputError(traffic.remarks.fileName, `no device "${name}"${hint}`);
  }
  consumer.finish?.();
}

export function passesOf(name: ExportName): number {
  return FORMATS[name].needsSurvey ? 2 : 1;
}

export async function exportTraffic(subject: Subject, name: ExportName, write: (text: string) => void): Promise<void> {
  const { traffic, selection } = subject;
  const survey = new Survey(selection);
  if (FORMATS[name].needsSurvey) await consume(subject, () => survey);
  await consume(subject, (interpreter) => FORMATS[name].start({ traffic, interpreter, selection, survey, write }));
}
