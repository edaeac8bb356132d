import type { Command } from '../command';
import type { Feature } from '../../feature';
import { dmesg } from './dmesg';
import { fileCommands } from './files';
import { cut, uniq, wc } from './filters';
import { find } from './find';
import { grep } from './grep';
import { head, tail } from './head-tail';
import { hexdump } from './hexdump';
import { history } from './history';
import { i2cdetect } from './i2cdetect';
import { i2cdump } from './i2cdump';
import { i2cget } from './i2cget';
import { i2cset } from './i2cset';
import { i2ctransfer } from './i2ctransfer';
import { isadump, isaset } from './isa';
import { ls } from './ls';
import { reg } from './reg';
import { simulationCommands } from './simulation';
import { sort } from './sort';
import { xargs } from './xargs';

/** In the order of `help`. */
const BUILT_IN_COMMANDS: readonly Command[] = [
  ...simulationCommands,
  reg,
  i2cdetect,
  i2cget,
  i2cset,
  i2cdump,
  i2ctransfer,
  isadump,
  isaset,
  ls,
  ...fileCommands,
  find,
  xargs,
  grep,
  head,
  tail,
  cut,
  sort,
  uniq,
  wc,
  hexdump,
  dmesg,
  history,
];

export const basicCommandsFeature: Feature = { name: 'basic-commands', commands: BUILT_IN_COMMANDS };
