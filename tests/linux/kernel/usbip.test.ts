import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { folderWith, startRailbench } from '../../support/cli';
import { Image } from '../judge/image';
import { HOST, ShellGuest } from './shell-guest';

const BOARD = `railbench: 1
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x4a, inputs: { temp1: 24.5 } }
    - chip: pca9548
      address: 0x70
      channels:
        0: [{ name: left, chip: tmp105, address: 0x48, inputs: { temp1: 31 } }]
        5: [{ name: right, chip: tmp105, address: 0x48, inputs: { temp1: -7.25 } }]
  5:
    - { name: psu, chip: pmbus, address: 0x58, inputs: { vin: 12.25 } }
    - { name: fru, chip: 24c02, address: 0x50 }
`;

let server: ReturnType<typeof startRailbench>;
let guest: ShellGuest;
let printed = '';
let news = '';
let instructions: string;
let usbip: string;

const hears = (text: () => string, wanted: string) => vi.waitFor(() => expect(text()).toContain(wanted), 60_000);
const reading = (device: string, file: string) => guest.run(`cat ${device}/hwmon/*/${file}`);

/** Types a command at the server, and waits until it has run. */
async function type(line: string) {
  printed = '';
  server.stdin.write(`${line}\necho ran\n`);
  await hears(() => printed, 'ran\n');
  return printed.replace(/\n?ran\n$/, '');
}

beforeAll(async () => {
  guest = new ShellGuest(new Image());
  const cwd = folderWith({ 'board.yaml': BOARD });
  server = startRailbench(['usbip', 'board.yaml', '--bus', '3', '--bus', '5', '--port', '0'], { cwd });
  server.stdout.on('data', (text) => (printed += text));
  server.stderr.on('data', (text) => (news += text));
  await hears(() => printed, '# fru\n');
  instructions = printed.replaceAll('127.0.0.1', HOST);
  [usbip] = /usbip --tcp-port \d+/.exec(instructions)!;
  await guest.ready;
  await guest.run(instructions);
}, 1_200_000);

afterAll(() => {
  guest.stop();
  server.kill();
});

test('usbip lists both buses', async () => {
  expect((await guest.run(`${usbip} list -r ${HOST}`)).match(/1-\d: .*\(0abf:3370\)/g)).toHaveLength(2);
});

test('the printed commands bind every device, and sensors reads them', async () => {
  const chips = Object.entries<Record<string, Record<string, number>>>(JSON.parse(await guest.run('sensors -j')));
  const readings = chips.map(([name, { temp1, vin }]) => [name.split('-')[0], vin?.in1_input ?? temp1.temp1_input]);
  expect(readings.sort()).toEqual([
    ['pmbus', 12.25],
    ['tmp105', -7.25],
    ['tmp105', 31],
    ['tmp75', 24.5],
  ]);
});

test('our drivers have let go, and an input changes meanwhile', async () => {
  expect(await type('ls /sys/class/hwmon')).toBe('');
  await type('set right.temp1 66\nsleep 1');
  expect(await reading('$bus3/*-0070/channel-5/*-0048', 'temp1_input')).toBe('66000');
});

test('block reads and PEC work, and a bad PEC is caught', async () => {
  const ours = await type('i2cget -y 5 0x58 0x99 s');
  expect(ours).toMatch(/^0x\w\w 0x/);
  expect(await guest.run('/usr/sbin/i2cget -f -y ${bus5##*-} 0x58 0x99 sp')).toBe(ours);
  expect(await guest.run('cat $bus5/*-0058/pec')).toBe('1');
  await type('fault psu bad-pec');
  expect(await reading('$bus5/*-0058', 'in1_input')).toContain('Bad message');
  await type('fault clear');
});

test('an EEPROM is written through its write cycles', async () => {
  const text = 'more than one page of text';
  expect(await guest.run(`f=$(echo $bus5/*-0050/eeprom); echo ${text} > $f; head -c 27 $f`)).toBe(text);
});

test.each([
  ['absent', 'No such device or address'],
  ['nack', 'Input/output error'],
  ['stuck-sda', 'Connection timed out'],
])('the fault %s gives "%s"', async (kind, message) => {
  await type(`fault inlet ${kind}`);
  expect(await reading('$bus3/*-004a', 'temp1_input')).toContain(message);
  await type('fault clear');
  expect(await reading('$bus3/*-004a', 'temp1_input')).toBe('24500');
});

test('the buses can be detached and attached again', async () => {
  await guest.run('usbip detach -p 0; usbip detach -p 1; while ls /dev/i2c-*; do sleep 1; done');
  for (const bus of [3, 5]) await hears(() => news, `bus ${bus}: detached`);
  await guest.run(instructions);
  expect(await reading('$bus3/*-004a', 'temp1_input')).toBe('24500');
  expect(await reading('$bus5/*-0058', 'in1_input')).toBe('12250');
});
