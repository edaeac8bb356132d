import { coverageReport, kernelTree } from './coverage';

try {
  process.stdout.write(coverageReport(kernelTree(process.argv[2])));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
