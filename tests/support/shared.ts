import { existsSync } from 'node:fs';
import path from 'node:path';

/** Other people's files (boards, dumps, kernel vectors) live beside the checkout. Tests that need them skip without. */
export const SHARED = process.env.RAILBENCH_SHARED ?? path.resolve(import.meta.dirname, '../../../shared');
export const hasShared = existsSync(SHARED);
