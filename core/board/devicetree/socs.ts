import type { Devicetree } from './node';

/** An ADC or a fan controller. */
export interface SocBlock {
  compatible: string;
  /** A fan controller's folder below /sys/devices. */
  path?: string;
}

/** What a BMC's own include file would have said about its I2C controllers and its own sensors. */
export interface Soc {
  /** Matches the board's compatible, or the name of the missing include. */
  pattern: RegExp;
  compatible: string;
  controllers: number;
  /** Whether that file gives each controller an alias. */
  hasAliases: boolean;
  folder: string;
  address(controller: number): number;
  /** By label. */
  blocks: Record<string, SocBlock>;
}

const ASPEED = { hasAliases: true, folder: 'platform/ahb/ahb:apb/ahb:apb:bus@1e78a000' };
const ASPEED_BASE = 0x1e78a000;

/** The last seven controllers lie beyond the shared buffer. */
const olderAspeedAddress = (controller: number): number => ASPEED_BASE + 0x40 * (controller + (controller < 7 ? 1 : 5));

function olderAspeedBlocks(soc: string): Soc['blocks'] {
  return {
    adc: { compatible: `aspeed,${soc}-adc` },
    pwm_tacho: { compatible: `aspeed,${soc}-pwm-tacho`, path: 'platform/ahb/ahb:apb/1e786000.pwm-tacho-controller' },
  };
}

const SOCS: Soc[] = [
  {
    ...ASPEED,
    pattern: /ast2400|aspeed-g4/,
    compatible: 'aspeed,ast2400-i2c-bus',
    blocks: olderAspeedBlocks('ast2400'),
    controllers: 14,
    address: olderAspeedAddress,
  },
  {
    ...ASPEED,
    pattern: /ast2500|aspeed-g5/,
    compatible: 'aspeed,ast2500-i2c-bus',
    blocks: olderAspeedBlocks('ast2500'),
    controllers: 14,
    address: olderAspeedAddress,
  },
  {
    ...ASPEED,
    pattern: /ast26\d\d|aspeed-g6/,
    compatible: 'aspeed,ast2600-i2c-bus',
    blocks: { adc0: { compatible: 'aspeed,ast2600-adc0' }, adc1: { compatible: 'aspeed,ast2600-adc1' } },
    controllers: 16,
    address: (controller) => ASPEED_BASE + 0x80 * (controller + 1),
  },
  {
    pattern: /npcm7/,
    compatible: 'nuvoton,npcm750-i2c',
    blocks: {
      adc: { compatible: 'nuvoton,npcm750-adc' },
      pwm_fan: { compatible: 'nuvoton,npcm750-pwm-fan', path: 'platform/ahb/ahb:apb/f0103000.pwm-fan-controller' },
    },
    controllers: 16,
    hasAliases: false,
    folder: 'platform/ahb/ahb:apb',
    address: (controller) => 0xf0080000 + 0x1000 * controller,
  },
];

/** For a source that lacks its includes. */
export function guessSoc(tree: Devicetree): Soc | undefined {
  if (tree.outside.size === 0) return undefined;
  const clues = [...tree.missingIncludes, ...tree.root.compatible];
  return clues.flatMap((clue) => SOCS.filter(({ pattern }) => pattern.test(clue)))[0];
}
