export const MFR_ID = 'RI';
export const MFR_MODEL = [0x6c, 0x00];

/** The codes of each signal's peak and valley. */
export const HISTORY_CODES = {
  vin: { highest: 0xc5, lowest: 0xc9 },
  vout: { highest: 0xc6, lowest: 0xca },
  iout: { highest: 0xc7, lowest: 0xcb },
  temp1: { highest: 0xc8, lowest: 0xcc },
} as const;
