import { MAX_MUX_DEPTH } from '../limits';
import type { Devicetree, DtNode } from './node';

interface Adc {
  channels: number;
  bits: number;
  referenceMillivolts: number;
  /** Whether the devicetree can give it another reference. */
  takesReference?: boolean;
}

export interface ResolvedChannel {
  bits: number;
  fullScaleMicrovolts: number;
}

/** `not-modelled` is a channel of something other than the BMC's own ADC. */
export type Unresolved = { mistake: string } | 'disabled' | 'not-modelled';

const AST2600: Adc = { channels: 8, bits: 10, referenceMillivolts: 2500, takesReference: true };
const ADCS = new Map<string, Adc>([
  ['aspeed,ast2400-adc', { channels: 16, bits: 10, referenceMillivolts: 2500 }],
  ['aspeed,ast2500-adc', { channels: 16, bits: 10, referenceMillivolts: 1800 }],
  ['aspeed,ast2600-adc0', AST2600],
  ['aspeed,ast2600-adc1', AST2600],
  ['nuvoton,npcm750-adc', { channels: 8, bits: 10, referenceMillivolts: 2048, takesReference: true }],
  ['nuvoton,npcm845-adc', { channels: 8, bits: 12, referenceMillivolts: 1229, takesReference: true }],
]);
const MOST_CHANNELS = 256;
const BATTERY_CHANNEL = 7;
const BATTERY_GAIN = 1.5;

/** Follows `io-channels` through dividers and analogue muxes to an ADC. */
export class AdcChannels {
  constructor(
    private readonly tree: Devicetree,
    private readonly compatibleOf: (node: DtNode) => string[],
  ) {}

  /** Behind a divider or a mux, at a depth above 0, only the first channel counts. */
  of(consumer: DtNode, depth: number = 0): ResolvedChannel[] | Unresolved {
    const cells = consumer.cells('io-channels') ?? [];
    if (cells.length === 0 || depth > MAX_MUX_DEPTH) return { mistake: `${consumer.name} has no usable io-channels` };
    const channels: ResolvedChannel[] = [];
    for (let at = 0; at < cells.length;) {
      const provider = this.tree.phandles.get(cells[at]);
      if (!provider) return { mistake: `the io-channels of ${consumer.name} point to no node` };
      const count = provider.cell('#io-channel-cells') ?? 1;
      const channel = this.resolve(provider, count > 0 ? cells[at + 1] : 0, depth);
      if (typeof channel === 'string' || 'mistake' in channel) return channel;
      if (channels.push(channel) > MOST_CHANNELS) return { mistake: `it has more than ${MOST_CHANNELS} channels` };
      if (depth > 0) break;
      at += 1 + count;
    }
    return channels;
  }

  private resolve(provider: DtNode, index: number, depth: number): ResolvedChannel | Unresolved {
    if (!provider.isEnabled) return 'disabled';
    const compatible = this.compatibleOf(provider);
    const [adc] = compatible.flatMap((entry) => ADCS.get(entry) ?? []);
    if (adc) return this.onAdc(provider, adc, index);
    if (!compatible.some((entry) => ['voltage-divider', 'io-channel-mux'].includes(entry))) return 'not-modelled';
    const sources = this.of(provider, depth + 1);
    if (!Array.isArray(sources)) return sources;
    const [{ bits, fullScaleMicrovolts }] = sources;
    const gain = (provider.cell('full-ohms') || 1) / (provider.cell('output-ohms') || 1);
    return { bits, fullScaleMicrovolts: Math.round(fullScaleMicrovolts * gain) };
  }

  private onAdc(node: DtNode, adc: Adc, index: number): ResolvedChannel | Unresolved {
    if (!(index < adc.channels)) return { mistake: `${node.name} has no channel ${index}` };
    const supplied = this.tree.target(node, 'vref-supply')?.cell('regulator-min-microvolt');
    const given = adc.takesReference && (supplied ?? node.cell('aspeed,int-vref-microvolt'));
    const gain = index === BATTERY_CHANNEL && node.properties.has('aspeed,battery-sensing') ? BATTERY_GAIN : 1;
    return { bits: adc.bits, fullScaleMicrovolts: gain * (given || 1000 * adc.referenceMillivolts) };
  }
}
