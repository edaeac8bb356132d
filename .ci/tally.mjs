// Adds up a CI run from its reports. A skipped test counts as failed, and so does a failed step that blames no test.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
const linesOf = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8').split('\n') : []);

const tests = readdirSync(folder)
  .filter((name) => name.endsWith('.json'))
  .flatMap((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')).testResults)
  .flatMap((file) => file.assertionResults);
const chips = linesOf('kernel.log').filter((line) => /^(ok {3}|FAIL )\S+$/.test(line));

const passed =
  tests.filter(({ status }) => status === 'passed').length + chips.filter((line) => line.startsWith('ok')).length;
const failures = [
  ...tests.filter(({ status }) => status !== 'passed').map(({ status, fullName }) => `${status}: ${fullName}`),
  ...chips.filter((line) => line.startsWith('FAIL')),
];
const failedSteps = linesOf('steps').filter((line) => line.startsWith('failed'));

for (const line of [...failures, ...failedSteps]) console.log(line);
const failed = failures.length || failedSteps.length;
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
