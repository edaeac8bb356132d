import { describe, expect, onTestFinished, test } from 'vitest';
import { hasQemuArm, qemuChip } from '../support/qemu-i2c';
import { bare, rig } from '../support/rig';

const FIELD = { x: 0.5, y: 1.23456, z: 0.3 };

describe('the LSM303DLHC magnetometer', () => {
  test.skipIf(!hasQemuArm)('gives QEMU’s bytes at every gain, and through every wrap', async () => {
    const ours = bare('lsm303dlhc_magn', { inputs: FIELD });
    const theirs = await qemuChip('lsm303dlhc_mag', 0x1e);
    onTestFinished(() => void theirs.close());
    for (let gain = 0; gain < 8; gain++) {
      ours.wire([1, gain << 5]);
      await theirs.wire([1, gain << 5]);
      for (const [axis, gauss] of Object.entries(FIELD)) await theirs.set(`mag-${axis}`, Math.round(gauss * 1e5));
      for (const pointer of [0, 3, 7, 9, 0x0c]) {
        expect(ours.wire([pointer], 16), `gain ${gain} from ${pointer}`).toEqual(await theirs.wire([pointer], 16));
      }
    }
  });

  // QEMU counts on from an address that has no register; the review of its model has it wrap.
  test('an address past the last register reads 0, and wraps to the first', () => {
    expect(bare('lsm303dlhc_magn').wire([0x0d], 3)).toEqual([0, 0x10, 0x20]);
  });

  test('encodes a negative field, and encodes it again when the gain changes', () => {
    const chip = bare('lsm303dlhc_magn', { inputs: { x: -1, y: 0, z: -1 } });
    expect([chip.readSwapped(3), chip.readSwapped(5)]).toEqual([0x10000 - 1100, 0x10000 - 980]);
    chip.writeByte(1, 0xe0);
    expect([chip.readSwapped(3), chip.readSwapped(5), chip.get('x')]).toEqual([0x10000 - 230, 0x10000 - 205, -1]);
  });

  test('holds every output from the start of a read to its STOP', () => {
    const chip = bare('lsm303dlhc_magn', { inputs: { x: 1, y: 0, z: 0 } });
    chip.run('wire 1 start 0x3c 0x03 start 0x3d read');
    chip.set('x', 0).set('z', 1);
    expect(chip.run('wire 1 read read read-nack stop').split(/\s+/)).toEqual(['0x4c', '0x00', '0x00']);
    expect(chip.readSwapped(5)).toBe(980);
  });

  test('a field out of range reads as full scale, with a warning', () => {
    const chip = bare('lsm303dlhc_magn').set('x', 2);
    expect(chip.readSwapped(3)).toBe(2047);
    expect(chip.session.world.log.entries.at(-1)?.text).toContain('out of range');
  });

  test('gives its temperature only when enabled', () => {
    const chip = bare('lsm303dlhc_magn', { inputs: { temp1: 25.125 } });
    expect([chip.readByte(0x31), chip.readByte(0x32)]).toEqual([0, 0]);
    chip.writeByte(0, 0x90);
    expect(chip.wire([0x31], 3)).toEqual([0x0c, 0x90, 0x90]);
  });

  test('shows under IIO', () => {
    const chip = rig('lsm303dlhc_magn', { inputs: FIELD });
    chip.run('cd /sys/bus/iio/devices/iio:device0');
    chip.run('echo 0.002222 > in_magn_x_scale');
    expect(chip.run('cat in_magn_x_raw in_magn_z_raw in_magn_z_scale')).toBe('225\n120\n0.002500');
  });
});

describe('the LIS3LV02D', () => {
  const FOLDER = '/sys/devices/platform/lis3lv02d';

  test('position, calibrate and rate', () => {
    const chip = rig('lis3lv02d');
    chip.set('x', -0.5).sleep(1).run(`cd ${FOLDER}`);
    expect(chip.run('cat position calibrate rate')).toBe('(-500,0,1000)\n(0,0,0)\n40');
    chip.run('echo 1 > calibrate');
    chip.run('echo 640 > rate');
    expect(chip.run('cat calibrate rate')).toBe('(-500,0,1000)\n640');
  });

  test('the axes parameter turns the readings', () => {
    const chip = rig('lis3lv02d', { parameters: { axes: [-3, 1, 2] }, inputs: { x: 0.25 } });
    expect(chip.run(`cat ${FOLDER}/position`)).toBe('(-1000,250,0)');
  });

  test('increments its pointer only when asked', () => {
    const chip = rig('lis3lv02d', { inputs: { x: 0.5, y: -1 } });
    expect([chip.wire([0x29], 2), chip.wire([0xa8], 4)]).toEqual([
      [2, 2],
      [0, 2, 0, 0xfc],
    ]);
  });

  test('a fall of ten centimetres raises its interrupt, which holds until acknowledged', () => {
    const chip = rig('lis3lv02d');
    chip.writeByte(0x21, 0x08);
    // All axes under 0.35 g, for more than two samples.
    chip.wire([0xb4, 0x66, 0x16, 2]);
    chip.writeByte(0x30, 0xd5);
    expect(chip.set('z', 0).sleep('40ms').set('z', 1).sleep(1).get('int')).toBe(0);
    expect(chip.set('z', 0).sleep('143ms').set('z', 1).sleep(1).get('int')).toBe(1);
    expect(chip.readByte(0x31)).toBe(0x55);
    chip.readByte(0x32);
    expect(chip.sleep(1).get('int')).toBe(0);
  });
});
