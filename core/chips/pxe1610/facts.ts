export const MFR_ID = 'XP';
export const PAGE_COUNT = 3;

/** The 5 mV or the 10 mV table, by the parameter in VOUT_MODE. */
export function vidTableOf(voutMode: number): 'vr12' | 'vr13' | undefined {
  return ([undefined, 'vr12', 'vr13'] as const)[voutMode & 0x1f];
}
