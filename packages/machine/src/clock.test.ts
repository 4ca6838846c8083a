import { expect, test } from "vitest";
import { withDevice } from "../test/boards.ts";

function setUp() {
  const { probe, context } = withDevice();
  const fired = [];
  const timer = (name) => context.clock.timer((cycle) => fired.push(`${name}@${cycle}`));
  return { probe, clock: context.clock, fired, timer };
}

test("timers fire once, in order of time and then of creation", () => {
  const { probe, fired, timer } = setUp();
  const [a, b, c] = ["a", "b", "c"].map(timer);
  c.setAt(20);
  b.setAt(20);
  a.setAt(30);
  probe.advance(19);
  expect(fired).toEqual([]);
  probe.advance(1);
  expect([a.isSet, b.isSet]).toEqual([true, false]);
  probe.advance(1000);
  expect(fired).toEqual(["b@20", "c@20", "a@30"]);
});

test("a setting replaces the last, and can be cancelled", () => {
  const { probe, fired, timer } = setUp();
  const [moved, cancelled] = ["moved", "cancelled"].map(timer);
  moved.setAt(10);
  moved.setAt(50);
  cancelled.setAt(10);
  cancelled.cancel();
  probe.advance(100);
  expect(fired).toEqual(["moved@50"]);
});

test("a timer never fires early, and one set for the past fires at once", () => {
  const { probe, fired, timer } = setUp();
  timer("fraction").setAt(9.2);
  probe.advance(20);
  timer("past").setAt(5);
  probe.advance(0);
  expect(fired).toEqual(["fraction@10", "past@5"]);
  expect(() => timer("never").setAt(Number.NaN)).toThrow(RangeError);
});

test("a timer that an instruction sets cuts the processor's turn short", () => {
  const { probe, fired, timer } = setUp();
  const soon = timer("soon");
  probe.cpu.program.push(() => soon.setAt(2), ...["one", "two"].map((name) => () => fired.push(name)));
  probe.advance(100);
  expect(fired).toEqual(["one", "soon@2", "two"]);
});

test("a period does not drift when long instructions make it fire late", () => {
  const { probe, clock } = setUp();
  const ticks = [];
  const tick = clock.timer((cycle) => {
    ticks.push([cycle, clock.now]);
    tick.setAt(cycle + 10);
  });
  tick.setAt(10);
  const sevenCycles = () => {
    probe.cpu.context.time.now += 6;
  };
  probe.cpu.program.push(...Array(5).fill(sevenCycles));
  probe.advance(35);
  expect(ticks).toEqual([
    [10, 14],
    [20, 21],
    [30, 35],
  ]);
});
