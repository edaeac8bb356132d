import { fileURLToPath } from 'node:url';
import type { BoardOptions } from '../options';

export interface Launch extends BoardOptions {
  file?: string;
}

/** Values are joined to their options, so that Chromium's own switches can be passed over without being known. */
export function writeLaunchArguments({
  file,
  include = [],
  chipModule = [],
  entityManager = [],
  pidConfig,
  strict,
  seed,
  bmc,
}: Launch): string[] {
  return [
    ...include.map((folder) => `--include=${folder}`),
    ...chipModule.map((path) => `--chip-module=${path}`),
    ...entityManager.map((path) => `--entity-manager=${path}`),
    ...(pidConfig === undefined ? [] : [`--pid-config=${pidConfig}`]),
    ...(strict ? ['--strict'] : []),
    ...(bmc ? ['--bmc'] : []),
    ...(seed === undefined ? [] : [`--seed=${seed}`]),
    ...(file === undefined ? [] : [file]),
  ];
}

/** An Electron that is not packaged is given the app's folder first. */
export function readLaunchArguments(args: readonly string[], startsWithAppFolder: boolean): Launch {
  const valuesOf = (option: string): string[] =>
    args.filter((arg) => arg.startsWith(option)).map((arg) => arg.slice(option.length));
  const file = args.filter((arg) => !arg.startsWith('-')).at(startsWithAppFolder ? 1 : 0);
  return {
    // The installed desktop entry takes URLs.
    file: file?.startsWith('file:///') ? fileURLToPath(file) : file,
    include: valuesOf('--include='),
    pidConfig: valuesOf('--pid-config=').at(-1),
    chipModule: valuesOf('--chip-module='),
    entityManager: valuesOf('--entity-manager='),
    strict: args.includes('--strict'),
    bmc: args.includes('--bmc'),
    seed: valuesOf('--seed=').map(Number).find(Number.isInteger),
  };
}
