import { Random } from "@rtems/testing";
import { expect, test } from "vitest";
import { Watchdog, WatchdogQueue } from "./watchdogs.ts";

test.each([1, 2, 3])("watchdogs expire by time, then in the order they were set (seed %i)", (seed) => {
  const random = new Random(seed);
  const queue = new WatchdogQueue();
  const fired = [];
  const watchdogs = Array.from({ length: 30 }, (_, index) => new Watchdog(() => void fired.push(index)));
  let pending = [];
  for (let now = 0; now < 300; now++) {
    for (let change = 0; change < 6; change++) {
      const index = random.below(watchdogs.length);
      const due = now + random.below(8);
      pending = pending.filter((entry) => entry.index !== index);
      if (random.oneIn(4)) {
        watchdogs[index].cancel();
      } else {
        queue.insert(watchdogs[index], due);
        pending.push({ index, due });
      }
    }
    if (random.oneIn(3)) continue;
    Array.from(queue.expire(now));
    const expected = pending.filter(({ due }) => due <= now).sort((a, b) => a.due - b.due);
    pending = pending.filter(({ due }) => due > now);
    expect(fired.splice(0)).toEqual(expected.map(({ index }) => index));
    expect(watchdogs.filter(({ isScheduled }) => isScheduled)).toHaveLength(pending.length);
  }
});

test("one that expires can set itself again, and cancel another that is due", () => {
  const queue = new WatchdogQueue();
  const fired = [];
  const second = new Watchdog(() => void fired.push("second"));
  const first = new Watchdog(() => {
    fired.push("first");
    second.cancel();
    queue.insert(first, 6);
  });
  queue.insert(first, 5);
  queue.insert(second, 5);
  Array.from(queue.expire(5));
  expect([fired, first.isScheduled, second.isScheduled]).toEqual([["first"], true, false]);
});
