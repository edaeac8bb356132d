import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appPath } from '../app-root';
import { lockFolder, moveOwn, pointLink } from '../files/build-folder';
import { writeWhole } from '../files/output-file';
import { makeFolder, removeOwn } from '../files/own-files';
import { BuildFailure, BuildSteps } from './build-steps';
import { describeMissing, TO_COMPILE, USER_NETWORK } from './build-tools';
import { cacheFolder, DEVICE_NAME, GPIO_DEVICE_NAME, PROGRAM_NAME, refuseWindows, requireDevice } from './program';
import { digest, sourceAt, type Source } from './sources';

const DEVICE_FILES = [DEVICE_NAME, GPIO_DEVICE_NAME].map((name) => `${name}.c`);
/** In the build's rules: the core, which our I2C device includes, or what an earlier run put in its place. */
const CORE_FILES = /'core\.c'|'railbench-\w+\.c'(, 'railbench-\w+\.c')*/;

const CONFIGURATION = [
  '--target-list=arm-softmmu',
  '--without-default-features',
  '--without-default-devices',
  '--with-devices-arm=railbench',
  '--enable-tcg',
  '--enable-fdt=system',
  '--disable-debug-info',
  '--disable-werror',
  '--disable-install-blobs',
];

/** The two families, and then what they use without selecting it in one version or another. */
const DEVICES = [
  ...['ASPEED_SOC', 'NPCM7XX'],
  ...[
    'A15MPCORE',
    'ARM_COMPATIBLE_SEMIHOSTING',
    'ARM_V7M',
    'AT24C',
    'MEM_DEVICE',
    'OR_IRQ',
    'SD',
    'SDHCI',
    'SEMIHOSTING',
  ],
  ...['SPLIT_IRQ', 'USB_EHCI_SYSBUS', 'USB_OHCI'],
];

/** More of those, which only later versions know, by a file that shows it. QEMU refuses a name that it does not know. */
const LATER_DEVICES = { PCIE_PORT: 'hw/pci-host/aspeed_pcie.c', ARM_GICV5: 'hw/intc/arm_gicv5.c' };

export interface SetupProgress {
  say(news: string): void;
  compiled(done: number, total: number): void;
}

const contentOf = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

/** A file that keeps its time is not compiled again. */
function update(path: string, text: string): void {
  if (contentOf(path) !== text) writeWhole(path, text);
}

/** The tree gets its name only once it is whole, so a run that was cut short starts afresh. */
async function obtain(source: Source, folder: string, steps: BuildSteps): Promise<void> {
  const scratch = join(folder, 'scratch');
  removeOwn(scratch);
  makeFolder(join(scratch, 'work'));
  try {
    await source.fill(join(scratch, 'tree'), join(scratch, 'work'), steps);
    moveOwn(join(scratch, 'tree'), join(folder, 'source'));
  } finally {
    removeOwn(scratch);
  }
}

function addDevices(tree: string, texts: readonly string[]): void {
  const buildFile = join(tree, 'hw/i2c/meson.build');
  const rules = contentOf(buildFile)?.replace(CORE_FILES, DEVICE_FILES.map((name) => `'${name}'`).join(', '));
  if (!rules?.includes(DEVICE_FILES[0]) || !existsSync(join(tree, 'configs/devices/arm-softmmu'))) {
    throw new BuildFailure('this QEMU is laid out in a way that railbench does not know; take 7.2 or a later one');
  }
  update(buildFile, rules);
  DEVICE_FILES.forEach((name, index) => update(join(tree, 'hw/i2c', name), texts[index]));
  const later = Object.entries(LATER_DEVICES).flatMap(([name, file]) => (existsSync(join(tree, file)) ? [name] : []));
  const devices = [...DEVICES, ...later];
  update(join(tree, 'configs/devices/arm-softmmu/railbench.mak'), devices.map((name) => `CONFIG_${name}=y\n`).join(''));
}

async function compile(folder: string, options: string[], steps: BuildSteps, progress: SetupProgress): Promise<void> {
  const build = join(folder, 'build');
  const stamp = join(build, 'railbench-options');
  if (contentOf(stamp) !== options.join(' ')) {
    progress.say(`Configuring QEMU ${contentOf(join(folder, 'source/VERSION'))?.trim()}`);
    removeOwn(build);
    makeFolder(build);
    await steps.run(build, join(folder, 'source/configure'), options);
    writeWhole(stamp, options.join(' '));
  }
  progress.say('Compiling; the first time, that takes some minutes');
  await steps.run(build, 'ninja', [PROGRAM_NAME], (line) => {
    const counts = /^\[(\d+)\/(\d+)\] /.exec(line);
    if (counts) progress.compiled(Number(counts[1]), Number(counts[2]));
  });
}

async function build(source: Source, folder: string, progress: SetupProgress): Promise<string> {
  const [tree, stamp, program] = ['source', 'built', `build/${PROGRAM_NAME}`].map((name) => join(folder, name));
  const texts = DEVICE_FILES.map((name) => readFileSync(appPath('resources/qemu', name), 'utf8'));
  const hasNetwork = USER_NETWORK.isMet();
  const options = hasNetwork ? [...CONFIGURATION, '--enable-slirp'] : CONFIGURATION;
  const recipe = digest(...texts, ...options, ...DEVICES);
  if (!source.refresh && contentOf(stamp) === recipe && existsSync(program)) return program;

  const missing = describeMissing([...TO_COMPILE, ...source.needs]);
  if (missing) throw new BuildFailure(`Building QEMU needs ${missing}`);
  if (!hasNetwork) progress.say(`The guest will have no "-nic user", for want of ${describeMissing([USER_NETWORK])}`);
  const steps = new BuildSteps(join(folder, 'build.log'));
  removeOwn(stamp);
  if (existsSync(tree)) source.refresh?.(tree);
  else {
    progress.say(source.activity);
    await obtain(source, folder, steps);
  }
  addDevices(tree, texts);
  await compile(folder, options, steps, progress);
  await requireDevice(program);
  writeWhole(stamp, recipe);
  return program;
}

/**
 * Builds a QEMU with our device, unless the cache has it, and gives its path. It becomes the one that `railbench qemu`
 * runs. Throws a BuildFailure, or an InputError for a source that is not QEMU's.
 */
export async function setUpQemu(sourcePath: string | undefined, progress: SetupProgress): Promise<string> {
  refuseWindows();
  const source = sourceAt(sourcePath);
  const folder = join(cacheFolder(), source.key);
  makeFolder(folder);
  const unlock = await lockFolder(folder, (holder, lock) =>
    progress.say(`Waiting for another build (process ${holder}), which holds ${lock}`),
  );
  try {
    const program = await build(source, folder, progress);
    pointLink(join(cacheFolder(), PROGRAM_NAME), program);
    return program;
  } finally {
    unlock();
  }
}
