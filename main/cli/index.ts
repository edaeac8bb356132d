#!/usr/bin/env node
// Whatever this file imports at its top is compiled afresh at every start.
import { join } from 'node:path';
import { cacheCompiledCode } from '../files/code-cache';

cacheCompiledCode(join(__dirname, 'chunks'), process.argv[2] ?? '');
void import('./main');
