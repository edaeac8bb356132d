import { writeFileSync } from 'node:fs';
import { boardJsonSchema } from '../core/board/yaml/json-schema';

writeFileSync(new URL('../resources/board.schema.json', import.meta.url), boardJsonSchema());
