/** The headers that need not be present, since they decide what is on a bus. */
export const KNOWN_HEADERS = ['dt-bindings/i2c/i2c.h', 'dt-bindings/mux/mux.h'];

export const TEN_BIT_ADDRESS = 2 ** 31;
export const OWN_TARGET_ADDRESS = 2 ** 30;

export const KNOWN_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['I2C_TEN_BIT_ADDRESS', TEN_BIT_ADDRESS],
  ['I2C_OWN_SLAVE_ADDRESS', OWN_TARGET_ADDRESS],
  ['MUX_IDLE_AS_IS', -1],
  ['MUX_IDLE_DISCONNECT', -2],
]);
