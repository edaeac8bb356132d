import { reportFailure, reportOwnFailure, stopQuietlyOnClosedOutput } from './exit';
import { createProgram } from './program';

stopQuietlyOnClosedOutput();
const program = createProgram();
// Left to guess, Commander takes the desktop app's Node for a packaged app, which has no script among its arguments.
program.parseAsync(process.argv, { from: 'node' }).catch((error: unknown) => {
  const passesStatusOn = ['exec', 'shell'].includes(program.args[0]);
  process.exitCode = (passesStatusOn ? reportOwnFailure : reportFailure)(error);
});
