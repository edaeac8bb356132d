#!/usr/bin/env node
import { reportFailure, stopQuietlyOnClosedOutput } from './exit';
import { createProgram } from './program';

stopQuietlyOnClosedOutput();
createProgram()
  .parseAsync()
  .catch((error: unknown) => void (process.exitCode = reportFailure(error)));
