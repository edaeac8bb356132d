import { z } from 'zod';
import { defineSection, type Source } from '../../board/section';
import { ownPart } from '../../chips/own-chip/part';
import { ownChipSchema, type OwnChip } from '../../chips/own-chip/schema';
import { defineMappedChip } from '../../chips/register-map/define';
import { registerMapSchema, type RegisterMap } from '../../chips/register-map/schema';

type DescribedChip = OwnChip | RegisterMap;

export const chipName = z
  .string()
  .regex(/^[a-z][a-z0-9_-]{0,18}$/, 'must be a device name as Linux has them: up to 19 small letters, digits, - or _');

const versionKey = { 'railbench-chip': z.literal(1).optional().describe('The version of this format.') };
const chipFileSchema = z.union([ownChipSchema.extend(versionKey), registerMapSchema.extend(versionKey)]);

function loadChip(name: string, written: string | DescribedChip, namedAt: Source): DescribedChip {
  const { value, source } =
    typeof written === 'string' ? namedAt.readYaml(written, chipFileSchema) : { value: written, source: namedAt };
  if ('commands' in value) ownPart(value, (path, reason) => source.at(...path).fail(reason));
  else defineMappedChip(name, value, source);
  return value;
}

export const chipsSection = defineSection({
  key: 'chips',
  schema: z
    .record(chipName, z.union([z.string().describe('A YAML file that describes it.'), ...chipFileSchema.options]))
    .describe(
      'Chips that the catalogue lacks, each with PMBus `commands` or plain `registers`, by the name that devices give as their `chip`.',
    ),
  load: (written, source) =>
    Object.fromEntries(Object.entries(written).map(([name, chip]) => [name, loadChip(name, chip, source.at(name))])),
  merge: (inherited, own) => ({ ...inherited, ...own }),
});
