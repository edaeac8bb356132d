import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concurrently } from '../../core/base/concurrent';
import { EventQueue } from '../../core/base/event-queue';
import { Lock } from '../../core/base/lock';
import { backgroundOrigin } from '../../core/base/origin';
import { Scheduler } from '../../core/base/scheduler';
import { delay, outside, type Task } from '../../core/base/task';
import { parseDurationNs } from '../../core/base/time';

describe('the scheduler', () => {
  test('the queue gives events by time, then by arrival, whatever was removed', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(20), fc.boolean()), { maxLength: 60 }), (plan) => {
        const queue = new EventQueue();
        const events = plan.map(([dueNs, kept]) => ({ dueNs, sequence: 0, heapIndex: 0, kept }));
        for (const event of events) queue.push(event, event.dueNs);
        for (const event of events) if (!event.kept) queue.remove(event);
        const expected = events.filter(({ kept }) => kept).sort((a, b) => a.dueNs - b.dueNs);
        expect(expected.map(() => queue.pop())).toEqual(expected);
      }),
      { seed: 1 },
    );
  });

  test('tasks overlap unless they share a lock', () => {
    const endNs = (locks: Lock[]) => {
      const scheduler = new Scheduler();
      for (const lock of locks) scheduler.spawn(lock.during(delay(100)), backgroundOrigin('test'));
      scheduler.run('idle');
      return scheduler.nowNs;
    };
    const shared = new Lock();
    expect([endNs([new Lock(), new Lock()]), endNs([shared, shared, shared])]).toEqual([100, 300]);
  });

  test('concurrent tasks all end before the first of their failures is thrown', () => {
    const scheduler = new Scheduler();
    function* failing(afterNs: number): Task {
      yield afterNs;
      throw new Error(`after ${afterNs}`);
    }
    const job = scheduler.start(
      concurrently(scheduler, [delay(30), failing(20), failing(10)]),
      backgroundOrigin('test'),
    );
    scheduler.run(job);
    expect([scheduler.nowNs, scheduler.idle]).toEqual([30, true]);
    expect(() => job.result()).toThrow('after 20');
  });

  test('timers come back from a checkpoint in their order', () => {
    const fired: string[] = [];
    const build = () => {
      const scheduler = new Scheduler();
      return {
        scheduler,
        timers: ['a', 'b'].map((name) => scheduler.timer(name, () => fired.push(`${name}@${scheduler.nowNs}`))),
      };
    };
    const original = build();
    original.timers.toReversed().forEach((timer) => timer.armAt(50));
    const { scheduler } = build();
    scheduler.restore(original.scheduler.save());
    scheduler.run(60);
    expect(fired).toEqual(['b@50', 'a@50']);
  });

  test('refuses a checkpoint while a task is in flight, and stands still for the outside', () => {
    const scheduler = new Scheduler();
    function* ask(): Task<number> {
      return 1 + (yield* outside('test', async () => 0));
    }
    const job = scheduler.start(ask(), backgroundOrigin('test'));
    expect([scheduler.run(1000), scheduler.nowNs]).toEqual(['hardware', 0]);
    expect(() => scheduler.save()).toThrow(/in flight/);
    scheduler.answer(41);
    scheduler.run(job);
    expect(job.result()).toBe(42);
  });

  test('durations', () => {
    expect(['1.5', '20ms', '10m', '1h', '-1', '1e3', ''].map(parseDurationNs)).toEqual([
      1.5e9,
      2e7,
      6e11,
      3.6e12,
      undefined,
      undefined,
      undefined,
    ]);
  });
});
