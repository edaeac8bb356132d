import type { PartOffCause } from '../../core/features/plant/view';

/** `short` fits a line of the tree or a card, and `long` is a sentence with the way back. */
export function describeOff(cause: PartOffCause): { short: string; long: string } {
  switch (cause.kind) {
    case 'latched-off':
      return {
        short: 'latched off',
        long: `Latched off by ${cause.fault ?? 'a fault'}. Clearing the faults does not restart it: turn it off, then on.`,
      };
    case 'held-off':
      return { short: 'held off', long: `Held off for as long as ${cause.fault ?? 'its fault'} lasts.` };
    case 'retry-delay':
      return {
        short: 'retrying',
        long: cause.fault ? `Shut down by ${cause.fault}, and waiting to retry.` : 'Waiting to start again.',
      };
    case 'enable':
      return { short: `enable ${cause.level}`, long: `Off because its enable is ${cause.level}.` };
    case 'operation':
      return { short: 'commanded off', long: 'Off because OPERATION says so.' };
    case 'low-input':
      return { short: 'input low', long: 'Off because its input voltage is too low.' };
    case 'sequence':
      return { short: 'awaits its turn', long: 'Waiting for the rails or pins that come before it in the sequence.' };
    case 'switched-off':
      return { short: 'switched off', long: 'Off because it has been switched off.' };
    case 'no-input':
      return { short: 'no input', long: `Off because nothing comes from ${cause.feeds.join(' or ')}.` };
    case 'unpowered':
      return { short: 'chip unpowered', long: 'Off because its chip has no power.' };
  }
}
