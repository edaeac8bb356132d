import { consume, type Subject } from '../recording/consume';
import { readingsCsv, transfersCsv } from './csv';
import type { ExportFormat } from './exporter';
import type { ExportName } from './formats';
import { htmlReport } from './html';
import { script } from './script';
import { Survey } from './survey';
import { vcd } from './vcd';

export type { Subject };

const FORMATS: Record<ExportName, ExportFormat> = {
  csv: transfersCsv,
  readings: readingsCsv,
  vcd,
  html: htmlReport,
  script,
};

export function passesOf(name: ExportName): number {
  return FORMATS[name].needsSurvey ? 2 : 1;
}

export async function exportTraffic(subject: Subject, name: ExportName, write: (text: string) => void): Promise<void> {
  const { traffic, selection } = subject;
  const survey = new Survey(selection);
  if (FORMATS[name].needsSurvey) await consume(subject, () => survey);
  await consume(subject, (interpreter) => FORMATS[name].start({ traffic, interpreter, selection, survey, write }));
}
