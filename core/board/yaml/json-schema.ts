import { z } from 'zod';
import { boardExtensions } from '../extensions';
import { boardSchema } from './schema';

/** The text of `resources/board.schema.json`. */
export function boardJsonSchema(): string {
  const schema = z.toJSONSchema(boardSchema(boardExtensions()), { io: 'input', target: 'draft-7' });
  return `${JSON.stringify({ title: 'railbench board', ...schema }, null, 2)}\n`;
}
