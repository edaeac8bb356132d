import type { ChipDefinition } from '../../chips/definition';
import type { RegisterImage } from '../description';
import { readDumps } from '../dump';
import type { Source } from '../section';
import type { WrittenDump } from './schema';

export function loadDump(written: WrittenDump, source: Source, _chip: ChipDefinition, _address: number): RegisterImage {
  const { file, text, number = 1 } = typeof written === 'string' ? { file: written } : written;
  const paste = file === undefined ? { fileName: source.place, text: text ?? '' } : source.readText(file);
  const dumps = readDumps(paste.text, paste.fileName);
  return (dumps[number - 1] ?? source.fail(`there is no dump ${number}; ${paste.fileName} holds ${dumps.length}`))
    .image;
}
