import { describe, expect, it } from 'vitest';
import { hasQemuArm, qemuChip } from '../support/qemu-i2c';
import { bare, rig } from '../support/rig';

describe('two quick writes to a MAX31785', () => {
  const [first, second] = ['i2cset -y 1 0x52 0x3a 0xd0', 'i2cset -y 1 0x52 0x3b 6000 w'];

  it('NACKs the second, drops it and sets no status bit', () => {
    const chip = bare('max31785a');
    chip.run(first);
    expect(() => chip.run(second)).toThrow(/Write failed/);
    expect([chip.readWord(0x3b), chip.readWord(0x79)]).toEqual([0x7fff, 0]);
  });

  it('needs 250 µs of bus time between them', () => {
    const early = bare('max31785a');
    early.run(first);
    expect(() => early.sleep('0.2ms').run(second)).toThrow(/Write failed/);
    const chip = bare('max31785a');
    chip.run(first);
    chip.sleep('0.25ms').run(second);
    expect(chip.readWord(0x90)).toBe(6000);
  });

  it('does not trouble the driver, which leaves that gap', () => {
    const chip = rig('max31785a');
    expect([chip.write('fan1_target', 6000), chip.write('pwm2', 51), chip.write('temp1_max', 80_000)]).toEqual([
      null,
      null,
      null,
    ]);
    expect(chip.read('fan1_alarm')).toBe(0);
    expect([chip.read('fan1_input'), chip.read('pwm1_enable'), chip.get('page1.pwm1')]).toEqual([6000, 2, 20]);
  });
});

describe('MAX31785', () => {
  const fan = (reg: number) => ({ reg, 'tach-pulses': 2, 'maxim,fan-dual-tach': true });
  const properties = { 'fan@0': fan(0), 'fan@1': fan(1) };

  it("has the devicetree's fans, and the A revision shows their second rotors", () => {
    const chip = rig('max31785a', { properties }).set('fan1', 9000).set('fan2', 7000).set('page1.fan2', 5000);
    const speeds = Object.keys(chip.modes()).filter((file) => /^fan\d+_input$/.test(file));
    expect(speeds.sort().map((file) => chip.read(file))).toEqual([9000, 12_000, 7000, 5000]);
    expect(chip.modes().fan3_target).toBeUndefined();
  });

  it('shows only the slower rotor on the first revision, and faults if either stalls', () => {
    const chip = rig('max31785', { properties }).set('fan2', 7000);
    expect([chip.read('fan1_input'), chip.modes().fan3_input, chip.read('fan1_fault')]).toEqual([7000, undefined, 0]);
    expect(chip.set('fan2', 0).read('fan1_fault')).toBe(1);
  });

  it('ACKs a command that the page lacks, reads as ones and says so in STATUS_CML', () => {
    const chip = bare('max31785');
    expect([chip.readWord(0x8d), chip.readByte(0x7e)]).toEqual([0xffff, 0x80]);
  });

  it.skipIf(!hasQemuArm)("starts as QEMU's does", { timeout: 60_000 }, async () => {
    const ours = bare('max31785');
    const theirs = await qemuChip('max31785', 0x52);
    try {
      for (const [code, length] of [
        [0x19, 1],
        [0x20, 1],
        [0x3b, 2],
        [0x98, 1],
        [0xf1, 2],
      ]) {
        expect(ours.wire([code], length), `command ${code}`).toEqual(await theirs.wire([code], length));
      }
    } finally {
      theirs.close();
    }
  });
});
