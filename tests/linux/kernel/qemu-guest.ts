import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { runOnBoards } from '../../../main/control/client';
import { folderWith, startRailbench } from '../../support/cli';
import { bmcImage } from '../boards/image';
import { builtQemu } from './qemu-program';

/** The CPU settles within seconds, at about 105 °C with its fan stopped and 45 °C at full speed. */
const BOARD = `railbench: 1
chips:
  like-lm75:
    register-bits: 16
    auto-increment: false
    inputs: { celsius: { unit: C, value: -12.5 } }
    registers:
      TEMP: { address: 0, fields: { VALUE: { bits: '15:7', follows: celsius, scale: 0.5, signed: true } } }
      CONFIG: { address: 1, width: 8 }
      LIMIT: { address: 3, fields: { VALUE: { bits: '15:7', scale: 0.5, signed: true, unit: C } } }
  like-24c32:
    address-bits: 16
    unsupported: zeros
    registers: { FIRST: { address: 1, width: 32, value: 0x43504c44 }, FAR: { address: 0x100, value: 0x5a } }
gpio-lines: { 0: aux-enable, 1: aux-good, 33: button }
nets:
  enable: { pins: [gpio.aux-enable], pull: down }
  good: [aux.good, gpio.aux-good]
buses:
  3:
    - { name: mapped, chip: like-lm75, address: 0x4a }
    - { name: long, chip: like-24c32, address: 0x54 }
    - { name: fans, chip: max31790, address: 0x20 }
    - { name: inlet, chip: tmp105, address: 0x48, inputs: { temp1: 24.5 } }
    - { name: cpu-sensor, chip: tmp105, address: 0x49 }
plant:
  ambient: 25
  power:
    p12v: { kind: source, volts: 12 }
    aux: { kind: regulator, from: p12v, volts: 3.3, enable: gpio.aux-enable }
    load: { kind: load, from: p12v, watts: 40, heats: cpu }
  fans:
    fan1: { max-rpm: 12000, pwm: fans.pwm1, tach: fans.fan1 }
  heat:
    cpu: { capacity: 2, resistance: 2, cooled: 0.5, fans: fan1, sensors: cpu-sensor.temp1 }
modules:
  probe: { devices: [inlet] }
bmc:
  sensors:
    cpu: { read: cpu-sensor.temp1 }
  zones:
    cpu: { pwm: fans.pwm1, pid: { sensors: cpu, setpoint: 60, p: 4, i: 0.1 } }
`;

/** Boots Linux with `railbench qemu`, as a user would, and talks to its init on the terminal. */
export async function bootGuest(options: string[] = []) {
  const { kernel, initrd } = bmcImage();
  const cwd = folderWith({ 'board.yaml': BOARD });
  execFileSync('dtc', ['-q', '-o', 'bmc.dtb', path.join(import.meta.dirname, 'qemu-bmc.dts')], { cwd });
  const child = startRailbench(
    [
      ...['qemu', 'board.yaml', '--qemu', await builtQemu(), '--socket', 'control', ...options, '--'],
      ...['-nographic', '-nic', 'none', '-kernel', kernel, '-initrd', initrd, '-dtb', 'bmc.dtb'],
      ...['-append', 'console=ttyS4,115200 loglevel=0', '-device', 'tmp105,bus=aspeed.i2c.bus.4,address=0x48'],
      ...['-global', 'railbench-i2c.timeout-ms=60000'],
    ],
    { cwd },
  );
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout, crlfDelay: Infinity })[Symbol.asyncIterator]();

  async function answer() {
    const said: string[] = [];
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.endsWith('ready')) return said;
      said.push(line.value);
    }
    throw new Error(`the guest has gone: ${stderr}`);
  }

  function ask(order: string) {
    child.stdin.write(`${order}\n`);
    return answer();
  }

  await answer();
  return {
    cwd,
    child,
    ask,
    stderr: () => stderr,
    cat: async (file: string) => (await ask(`cat ${file}`))[0].replace('\\x0a', ''),
    /** A device's hwmon folder. */
    hwmon: async (id: string) => (await ask(`walk /sys/bus/i2c/devices/${id}/hwmon`))[1].split('\t')[1],
    async board(line: string) {
      const [{ output, error }] = await runOnBoards(path.join(cwd, 'control'), line);
      if (error) throw new Error(error.message);
      return output.trim();
    },
    /** Runs one of libgpiod's tools, and gives its output. */
    async run(line: string) {
      const [status, output, errors] = (await ask(`run ${line}`)).slice(-3);
      if (status !== '0') throw new Error(`${line}: ${errors}`);
      return output.replace('\\x0a', '');
    },
    /** Stops its processor while something is done to the board. */
    async whilePaused(work: () => Promise<unknown>) {
      child.stdin.write('\x01cstop\ninfo status\n');
      for (let line = await lines.next(); !line.value.includes('paused');) line = await lines.next();
      await work();
      child.stdin.write('cont\n\x01c');
      await ask('sleep 0');
    },
    /** Through QEMU's monitor, which shares the terminal. */
    async reset() {
      child.stdin.write('\x01csystem_reset\n\x01c');
      await answer();
    },
    /** As Ctrl+A and X does. Gives railbench's exit status. */
    async quit() {
      child.stdin.write('\x01x');
      return (await closed)[0];
    },
  };
}
