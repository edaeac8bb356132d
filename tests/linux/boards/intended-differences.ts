/** What the real kernel has for a board's devices and we do not, or the other way round. The judge passes over it. */
interface IntendedDifference {
  /** Matched against an owner's name, a blank and the key, as findings print them. */
  entries: RegExp;
  /** Matched against the board's compatibles, if it holds only for some. */
  boards?: RegExp;
  reason: string;
}

const INTENDED_DIFFERENCES: readonly IntendedDifference[] = [
  {
    entries: /[ /]((supplier|consumer):.*|waiting_for_supplier)$/,
    reason: 'Device links lead to clocks, pin controllers and regulators, which are not modelled.',
  },
  {
    entries: /[ /](max5970-(regulator|iio|led)\.\d+\.auto|regulator\.\d+)(\/|$)|-003. regulator$/,
    reason: 'A MAX5970 has its hwmon device here, but no regulators, and no platform devices for its cells.',
  },
  {
    boards: /^example,every-driver/,
    entries: /-0045 hwmon\/energy1_input$/,
    reason:
      'An LTC4282 counts energy from its probe, whose wait of 3.2 s the guest does not spend on the board’s clock.',
  },
  { entries: / driver_override$/, reason: 'A platform device cannot be given another driver.' },
  {
    entries: / (\/sys\/(bus|class)\/)?(gpio|gpiochipN)(\/|$)/,
    reason: 'This is no difference: the steps in gpio/ compare these, with their numbers.',
  },
  {
    entries: / (\/sys\/(bus|class)\/)?(leds|watchdog|misc)(\/|$)/,
    reason: 'Drivers add no watchdog devices here, and of LEDs only the brightness of an IBM supply’s.',
  },
  {
    entries:
      /^zone \S+ (k_\w+|\w*polic\w+|integral_cutoff|mode|offset|slope|sustainable_power|trip_point_\d+_(temp|hyst)|cdev.*)$/,
    reason: 'A thermal zone has no governor or cooling devices here, and its trips cannot be written.',
  },
  {
    entries: /iio:deviceN\/(current_timestamp_clock$|dev$|uevent$|(buffer0?|scan_elements|trigger)(\/|$))/,
    reason: 'An IIO device has no character device here, and so no buffer, and no numbers in its uevent.',
  },
  {
    entries: /nvmem-layout|-005[0-7] \S+\/cells(\/|$)/,
    reason:
      'The cells that a devicetree marks in an EEPROM, such as a MAC address, are for drivers that are not modelled.',
  },
  {
    entries: /-002e (vrm|cpu0_vid|fan[56]_\w+|pwm[56]\w*)$/,
    reason: 'These files of a DME1737 follow an x86 processor and its I/O ports, which a BMC lacks.',
  },
  {
    entries: /^[^ ]*-10[\da-f]{2} /,
    reason: 'The BMC’s own target addresses, as for IPMB, are left out of a board.',
  },
  {
    boards: /^quanta,q71l/,
    entries: /^\S*i2cmux/,
    reason:
      'Linux refuses a GPIO mux whose mux-gpios are yet to be filled in. We keep it, so that its chips can be used.',
  },
  {
    boards: /^nuvoton,npcm/,
    entries: / debugfs\/(mfr_\w+|status\d+(_cml)?)$/,
    reason:
      'Nuvoton’s controller, as Linux drives QEMU’s model of it, takes a block of any count and reads a byte past its PEC. ' +
      'So it finds other texts, and a chip may flag the extra byte.',
  },
];

export function isIntended(owner: string, key: string, compatibles: readonly string[] = []): boolean {
  return INTENDED_DIFFERENCES.some(
    ({ entries, boards }) =>
      entries.test(`${owner} ${key}`) && (!boards || compatibles.some((one) => boards.test(one))),
  );
}
