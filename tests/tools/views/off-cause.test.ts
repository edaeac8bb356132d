import path from 'node:path';
import { expect, it } from 'vitest';
import { plantFeature } from '../../../core/features/plant/feature';
import { plantView } from '../../../core/features/plant/view';
import { Session } from '../../../core/session/session';
import { STANDARD } from '../../../core/standard';
import { deviceMarks } from '../../../core/tools/views/device-status';
import { railCards } from '../../../core/tools/views/rails';
import { loadBoard } from '../../../main/files/load-board';
import { consoleOf, runningBoard } from '../../features/plant/support';
import { ROOT } from '../../support/cli';

function views({ session, run }: ReturnType<typeof consoleOf>) {
  const device = (name: string) => session.hardware.findDevice(name)!;
  return {
    run,
    inTree: (name: string) => deviceMarks(session, device(name)).off,
    onCards: (name: string) => railCards(device(name)).map(({ off }) => off),
    inOverview: (part: string) => plantView(session.use(plantFeature)).parts.find(({ name }) => name === part)!.off,
  };
}

const server = () =>
  views(consoleOf(new Session(STANDARD, loadBoard(path.join(ROOT, 'resources/examples/server.yaml')))));
const regulator = () =>
  views(runningBoard('buses: { 3: [{ name: vr, chip: pmbus, address: 0x58, inputs: { vout: 1, page1.vout: 1.5 } }] }'));

// The bytes are PMBus's: a response of 0x80 latches off, 0xb8 retries for ever, and 0xc0 holds while the fault lasts.
it.each([
  [['set vr.enable 0'], { kind: 'enable', level: 'low' }],
  [['reg vr ON_OFF_CONFIG 0x15'], { kind: 'enable', level: 'high' }],
  [['reg vr OPERATION 0x00'], { kind: 'operation' }],
  [['reg vr ON_OFF_CONFIG 0x17', 'reg vr OPERATION 0x00', 'set vr.enable 0'], { kind: 'enable', level: 'low' }],
  [['set vr.vin 1'], { kind: 'low-input' }],
  [['reg vr OT_FAULT_RESPONSE 0xc0', 'set vr.temp1 150'], { kind: 'held-off', fault: 'OT_FAULT' }],
  [['reg vr OT_FAULT_RESPONSE 0xbf', 'set vr.temp1 150'], { kind: 'retry-delay', fault: 'OT_FAULT' }],
  [['reg vr OT_FAULT_RESPONSE 0x80', 'set vr.temp1 150'], { kind: 'latched-off', fault: 'OT_FAULT' }],
])('after %j a regulator is off for %j', (lines, cause) => {
  const { run, inTree, onCards } = regulator();
  expect([inTree('vr'), onCards('vr')]).toEqual([undefined, [null, null]]);
  run(...lines, 'sleep 50ms');
  expect([inTree('vr'), onCards('vr')[0]]).toEqual([{ page: 0, cause }, cause]);
});

it('still names the fault once its status is cleared, until the rail restarts', () => {
  const { run, inTree } = regulator();
  run('reg vr --page 1 VOUT_OV_FAULT_RESPONSE 0x80', 'set vr.page1.vout 3', 'release vr.page1.vout');
  run('reg vr --page 1 CLEAR_FAULTS');
  expect(inTree('vr')).toEqual({ page: 1, cause: { kind: 'latched-off', fault: 'VOUT_OV_FAULT' } });
  run('reg vr --page 1 OPERATION 0x00', 'reg vr --page 1 OPERATION 0x80', 'sleep 1');
  expect(inTree('vr')).toBeUndefined();
});

it('follows a short on the example server from the rail to what depends on it', () => {
  const { run, inOverview } = server();
  expect(['vmem0', 'vcore0', 'cpu0'].map(inOverview)).toEqual([null, null, null]);
  run('fault vmem0 shorted-rail', 'sleep 1', 'fault clear', 'set nic.enable 0', 'sleep 1');
  expect(['vmem0', 'vcore0', 'cpu0', 'nic', 'vcore1'].map(inOverview)).toEqual([
    { kind: 'latched-off', fault: 'IOUT_OC_FAULT' },
    { kind: 'enable', level: 'low' },
    { kind: 'no-input', feeds: ['vcore0'] },
    { kind: 'switched-off' },
    null,
  ]);
});

it("says why a sequencer's rail is off", () => {
  const { run, onCards } = server();
  run('bmc power off', 'sleep 1');
  expect(onCards('seq')[2]).toEqual({ kind: 'enable', level: 'low' });
  run('set vmem0.enable 0', 'bmc power on', 'sleep 5ms');
  expect(onCards('seq')[2]).toEqual({ kind: 'sequence' });
});
