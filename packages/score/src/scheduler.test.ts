import { Random } from "@rtems/testing";
import { expect, test } from "vitest";
import { Scheduler } from "./scheduler.ts";
import { Thread } from "./thread.ts";

const threadOf = (id, priority, isPreemptible = true) =>
  new Thread(id, { name: id, priority, isPreemptible });

test.each([1, 2, 3, 4, 5, 6])("the heir is that of a plain list of ready threads (seed %i)", (seed) => {
  const random = new Random(seed);
  // Few levels, so that threads share them, on both sides of the bit map's word boundaries.
  const levels = [0, 31, 32, 255, random.below(256), random.below(256)];
  const idle = threadOf(0, 255);
  const scheduler = new Scheduler(idle);
  const threads = Array.from({ length: 12 }, (_, id) =>
    threadOf(id + 1, random.pick(levels), !random.oneIn(5)),
  );
  let ready = [];
  let heir = idle;
  const best = () => ready.toSorted((a, b) => a.priority - b.priority)[0] ?? idle;

  for (let step = 0; step < 3000; step++) {
    const thread = random.pick(threads);
    const others = ready.filter((other) => other !== thread);
    let mustLeave = false;
    if (!ready.includes(thread)) {
      scheduler.unblock(thread);
      ready.push(thread);
    } else if (random.oneIn(2)) {
      scheduler.block(thread);
      ready = others;
      mustLeave = thread === heir;
    } else if (thread === heir && random.oneIn(3)) {
      scheduler.yield(thread);
      ready = [...others, thread];
      mustLeave = true;
    } else {
      const placement = random.pick(["first", "last"]);
      scheduler.changePriority(thread, random.pick(levels), placement);
      ready = placement === "first" ? [thread, ...others] : [...others, thread];
    }
    if (mustLeave || heir.isPreemptible) heir = best();
    expect(scheduler.heir.id, `step ${step}`).toBe(heir.id);
  }
});

test("all 256 levels come out in order, and then the idle thread", () => {
  const scheduler = new Scheduler(threadOf(999, 255));
  for (let index = 0; index < 256; index++)
    scheduler.unblock(threadOf((index * 77) % 256, (index * 77) % 256));
  const order = Array.from({ length: 257 }, () => {
    const { heir } = scheduler;
    scheduler.block(heir);
    return heir.id;
  });
  expect(order).toEqual([...Array(256).keys(), 999]);
});
