import { benchFeature } from '../bench/feature';
import { bmcFeature } from '../bmc/feature';
import { pinsKey } from '../bus/front-end';
import { socBlocksFeature } from '../chips/soc/feature';
import { shellFeature } from '../console/shell';
import { faultsFeature } from '../faults/feature';
import { outsideFeature } from '../outside/feature';
import { plantFeature } from '../plant/feature';
import { wavesFeature } from '../plant/waves/feature';
import { ownChipsFeature } from '../pmbus/own/feature';
import { notesFeature } from '../recording/notes';
import { sensorsFeature } from '../sensors/feature';
import { startupFeature } from '../startup/feature';
import type { Feature } from './feature';

/** Each device applies its own dividers and thermistors, so this only adds the key. */
const pinsFeature: Feature = { name: 'pins', deviceKeys: [pinsKey], create: () => ({}) };

/** In the order in which they are made and started. */
export function allFeatures(): readonly Feature[] {
  return [
    shellFeature,
    ownChipsFeature,
    sensorsFeature,
    pinsFeature,
    faultsFeature,
    plantFeature,
    wavesFeature,
    socBlocksFeature,
    startupFeature,
    bmcFeature,
    outsideFeature,
    benchFeature,
    notesFeature,
  ];
}
