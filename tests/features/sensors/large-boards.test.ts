import { describe, expect, test } from 'vitest';
import { Edition } from '../../../core/base/edition';
import { loadBoard } from '../../../main/files/load-board';
import { openSession } from '../../../main/open-session';
import { sensorBoard, transfersDuring } from '../../benchmarks/sensor-board';
import { record } from '../../support/traffic';
import { replayed } from '../../tools/recording/support';

const IN_TURN = Edition.OverlappedSensors - 1;
const open = (busCount: number, edition?: number) => openSession(loadBoard(sensorBoard(busCount)), { edition });

describe('sensors while a BMC polls', () => {
  test('up to 64 chips are read in turn, as ever', () => {
    const [now, before] = [open(12), open(12, IN_TURN)].map((session) => {
      const start = session.hardware.trace.total;
      session.executeNow('sensors');
      return [...session.hardware.trace.since(start)];
    });
    expect(now).toEqual(before);
  });

  test('past that, it prints the same, and its warnings in the same order', () => {
    const [now, before] = [open(13), open(13, IN_TURN)].map((session) => {
      for (const device of ['inlet0', 'fans12']) expect(session.executeNow(`fault ${device} absent`).error).toBeFalsy();
      session.executeNow('sleep 3');
      return ['', '-u', '-j', '--side-by-side'].map((flag) => session.executeNow(`sensors ${flag}`));
    });
    expect(JSON.stringify(now)).toContain("Can't get value");
    expect(now).toEqual(before);
  });

  test('and its transfers grow in step with the board', () => {
    const growth = (edition?: number) =>
      transfersDuring(open(39, edition), 'sensors') / transfersDuring(open(13, edition), 'sensors');
    expect(growth()).toBeCloseTo(3, 0);
    expect(growth(IN_TURN)).toBeGreaterThan(4);
  });

  test.each([undefined, IN_TURN])('a recording of edition %s replays', async (edition) => {
    const file = await record(open(13, edition), ['sensors', 'sleep 1']);
    expect(await replayed(file)).toMatchObject({ difference: undefined, commandCount: 2 });
  });
});
