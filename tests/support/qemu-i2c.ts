import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';

export const hasQemuArm = spawnSync('qemu-system-arm', ['--version']).status === 0;

/** The i.MX25's first I2C controller. */
const CONTROL = 0x43f80008;
const DATA = 0x43f80010;
const [ENABLED, CONTROLLER, TRANSMITS, RESTART] = [0x80, 0x20, 0x10, 0x04];

function talker(input: Writable, output: Readable, isReply: (line: string) => boolean) {
  const waiting: ((line: string) => void)[] = [];
  createInterface({ input: output }).on('line', (line) => isReply(line) && waiting.shift()?.(line));
  return (line: string) =>
    new Promise<string>((resolve) => {
      waiting.push(resolve);
      input.write(`${line}\n`);
    });
}

/** One of QEMU's own chip models, as a second opinion. */
export async function qemuChip(model: string, address: number) {
  const machine = ['-M', 'imx25-pdk', '-accel', 'tcg', '-S', '-display', 'none', '-nic', 'none'];
  const channels = [
    '-qtest',
    'stdio',
    '-qtest-log',
    '/dev/null',
    '-chardev',
    'socket,id=monitor,fd=3',
    '-mon',
    'monitor,mode=control',
  ];
  const qemu = spawn(
    'qemu-system-arm',
    [...machine, ...channels, '-device', `${model},id=chip,bus=i2c-bus.0,address=${address}`],
    {
      stdio: ['pipe', 'pipe', 'ignore', 'pipe'],
    },
  );
  const qtest = talker(qemu.stdin!, qemu.stdout!, (line) => !line.startsWith('IRQ'));
  const monitor = talker(qemu.stdio[3] as Writable, qemu.stdio[3] as Readable, (line) =>
    /^\{"(return|error)"/.test(line),
  );
  await monitor('{"execute":"qmp_capabilities"}');
  const poke = (port: number, byte: number) => qtest(`writeb ${port} ${byte}`);
  const next = async () => Number((await qtest(`readb ${DATA}`)).split(' ')[1]);
  return {
    async set(property: string, value: number) {
      const reply = await monitor(JSON.stringify({ execute: 'qom-set', arguments: { path: 'chip', property, value } }));
      if (reply.includes('"error"')) throw new Error(reply);
    },
    async wire(bytes: number[], count = 0) {
      await poke(CONTROL, ENABLED | CONTROLLER | TRANSMITS);
      for (const byte of [address << 1, ...bytes]) await poke(DATA, byte);
      const answer = [];
      if (count > 0) {
        await poke(CONTROL, ENABLED | CONTROLLER | TRANSMITS | RESTART);
        await poke(DATA, (address << 1) | 1);
        await poke(CONTROL, ENABLED | CONTROLLER);
        // Each read of the data register gives the byte before, and clocks in the next.
        await next();
        while (answer.length < count - 1) answer.push(await next());
      }
      await poke(CONTROL, ENABLED);
      return count > 0 ? [...answer, await next()] : [];
    },
    close: () => qemu.kill(),
  };
}
