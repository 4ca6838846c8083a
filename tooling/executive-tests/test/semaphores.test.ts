import { describe, expect, test } from "vitest";
import { refuses, run, spawn, statusOf } from "./system.ts";

const INHERIT = { kind: "binary", protocol: "inherit" };
const ceilingOf = (ceiling) => ({ kind: "binary", protocol: { ceiling } });

/** Starts a task that takes the mutexes in turn, and gives them back once it is resumed. */
function* holder(rtems, name, priority, mutexes, options) {
  const id = yield* spawn(rtems, name, priority, function* () {
    for (const mutex of mutexes) yield* statusOf(rtems.semaphore.obtain(mutex, options));
    yield* rtems.task.suspend();
    for (const mutex of mutexes) yield* rtems.semaphore.release(mutex);
  });
  yield* rtems.task.wakeAfter(1);
  return id;
}

test("create refuses what the guide says it does", () =>
  void run(function* ({ semaphore }) {
    for (const kind of ["binary", "simpleBinary"])
      yield* refuses("INVALID_NUMBER", semaphore.create("S", { kind, count: 2 }));
    yield* refuses("NOT_DEFINED", semaphore.create("S", { ...INHERIT, order: "fifo" }));
    yield* refuses("NOT_DEFINED", semaphore.create("S", { protocol: "inherit" }));
    yield* refuses("INVALID_PRIORITY", semaphore.create("S", ceilingOf(256)));
    yield* refuses("INVALID_PRIORITY", semaphore.create("S", { ...ceilingOf(11), count: 0 }));
  }));

test.each([
  ["counting", 3],
  ["simpleBinary", 1],
])(
  "after three releases a %s semaphore has a count of %i",
  (kind, count) =>
    void run(function* ({ semaphore, clock }) {
      const id = yield* semaphore.create("S", { kind, count: 0 });
      for (const _ of [1, 2, 3]) yield* semaphore.release(id);
      for (let left = count; left > 0; left--) yield* semaphore.obtain(id);
      yield* refuses("UNSATISFIED", semaphore.obtain(id, { wait: false }));
      yield* refuses("TIMEOUT", semaphore.obtain(id, { timeout: 7 }));
      expect(clock.ticksSinceBoot).toBe(7);
    }),
);

test("a count does not wrap", () =>
  void run(function* ({ semaphore }) {
    const id = yield* semaphore.create("S", { count: 0xffff_ffff });
    yield* refuses("UNSATISFIED", semaphore.release(id));
  }));

test.each([
  ["fifo", "ABCD"],
  ["priority", "DBCA"],
])("in %s order, waiters are served as %s", (order, expected) => {
  let served = "";
  run(function* (rtems) {
    const id = yield* rtems.semaphore.create("S", { count: 0, order });
    for (const [name, priority] of Object.entries({ A: 5, B: 3, C: 3, D: 7 })) {
      yield* spawn(rtems, name, priority, function* () {
        yield* rtems.semaphore.obtain(id);
        served += name;
      });
    }
    yield* rtems.task.setPriority(yield* rtems.task.ident("D"), 1);
    for (const _ of expected) yield* rtems.semaphore.release(id);
  });
  expect(served).toBe(expected);
});

test.each([
  ["flush", "UNSATISFIED"],
  ["delete", "OBJECT_WAS_DELETED"],
])("%s wakes every waiter with %s", (directive, status) => {
  const statuses = [];
  run(function* (rtems) {
    const id = yield* rtems.semaphore.create("S", { count: 0 });
    for (const name of "AB")
      yield* spawn(rtems, name, 1, function* () {
        statuses.push(yield* statusOf(rtems.semaphore.obtain(id)));
      });
    yield* rtems.semaphore[directive](id);
  });
  expect(statuses).toEqual([status, status]);
});

test("a mutex nests, and only its owner can release it", () =>
  void run(function* (rtems) {
    const { semaphore } = rtems;
    const id = yield* semaphore.create("M", { kind: "binary", count: 0 });
    yield* semaphore.obtain(id);
    yield* semaphore.release(id);
    yield* spawn(rtems, "A", 1, () => refuses("NOT_OWNER_OF_RESOURCE", semaphore.release(id)));
    yield* spawn(rtems, "B", 1, () => refuses("UNSATISFIED", semaphore.obtain(id, { wait: false })));
    yield* refuses("RESOURCE_IN_USE", semaphore.delete(id));
    yield* semaphore.release(id);
    yield* refuses("NOT_OWNER_OF_RESOURCE", semaphore.release(id));
    yield* refuses("NOT_DEFINED", semaphore.setPriority(id, 1));
    yield* semaphore.delete(id);
  }));

describe("priority inheritance", () => {
  test.each([
    [{ kind: "binary" }, ["MID", "HIGH"]],
    [INHERIT, ["HIGH", "MID"]],
    [ceilingOf(20), ["HIGH", "MID"]],
  ])("with %j, the tasks of an inversion finish as %j", (options, expected) => {
    const finished = [];
    run(function* (rtems) {
      const id = yield* rtems.semaphore.create("M", options);
      function* locked(duration) {
        yield* rtems.semaphore.obtain(id);
        yield* rtems.consume(duration);
        yield* rtems.semaphore.release(id);
      }
      yield* spawn(rtems, "LOW", 40, () => locked("20ms"));
      yield* rtems.task.wakeAfter(1);
      for (const [name, priority, work] of [
        ["HIGH", 20, () => locked("1ms")],
        ["MID", 30, () => rtems.consume("50ms")],
      ]) {
        yield* spawn(rtems, name, priority, function* () {
          yield* work();
          finished.push(name);
        });
      }
      yield* rtems.task.wakeAfter(10);
    });
    expect(finished).toEqual(expected);
  });

  test.each([
    ["times out", (rtems) => rtems.task.wakeAfter(10), [40, 40]],
    ["is raised", (rtems, high) => rtems.task.setPriority(high, 15), [15, 15]],
    ["is lowered", (rtems, high) => rtems.task.setPriority(high, 45), [40, 40]],
    ["is deleted", (rtems, high) => rtems.task.delete(high), [40, 40]],
    ["is flushed", (rtems, _, outer) => rtems.semaphore.flush(outer), [40, 40]],
  ])(
    "passes along a chain, and follows when the waiter %s",
    (_, change, expected) =>
      void run(function* (rtems) {
        const inner = yield* rtems.semaphore.create("IN", INHERIT);
        const outer = yield* rtems.semaphore.create("OUT", INHERIT);
        const low = yield* holder(rtems, "LOW", 50, [inner]);
        const middle = yield* holder(rtems, "MID", 40, [outer, inner]);
        const high = yield* holder(rtems, "HIGH", 20, [outer], { timeout: 5 });
        expect([yield* rtems.task.getPriority(low), yield* rtems.task.getPriority(middle)]).toEqual([20, 20]);
        yield* change(rtems, high, outer);
        expect([yield* rtems.task.getPriority(low), yield* rtems.task.getPriority(middle)]).toEqual(expected);
      }),
  );

  test("ends mutex by mutex, at the priority that was set meanwhile", () =>
    void run(function* (rtems) {
      const { semaphore, task } = rtems;
      const first = yield* semaphore.create("M1", { ...INHERIT, count: 0 });
      const second = yield* semaphore.create("M2", { ...INHERIT, count: 0 });
      yield* holder(rtems, "A", 5, [first]);
      yield* holder(rtems, "B", 3, [second]);
      yield* task.setPriority(task.self, 30);
      const priorities = [yield* task.getPriority()];
      for (const id of [second, first]) {
        yield* semaphore.release(id);
        priorities.push(yield* task.getPriority());
      }
      expect(priorities).toEqual([3, 5, 30]);
    }));
});

describe("priority ceiling", () => {
  test("raises the owner, refuses a task above it, and can be changed", () =>
    void run(function* (rtems) {
      const { semaphore, task } = rtems;
      const id = yield* semaphore.create("M", ceilingOf(5));
      yield* spawn(rtems, "HIGH", 4, () => refuses("INVALID_PRIORITY", semaphore.obtain(id)));
      yield* semaphore.obtain(id);
      expect([
        yield* task.getPriority(),
        yield* semaphore.setPriority(id, 3),
        yield* task.getPriority(),
      ]).toEqual([5, 5, 3]);
      yield* refuses("INVALID_PRIORITY", semaphore.setPriority(id, 256));
      const next = yield* holder(rtems, "NEXT", 20, [id]);
      yield* semaphore.release(id);
      expect([yield* task.getPriority(), yield* task.getPriority(next)]).toEqual([10, 3]);
    }));

  test("a task that comes down from it stays ahead of its equals", () =>
    void run(function* (rtems) {
      const id = yield* rtems.semaphore.create("M", { ...ceilingOf(5), count: 0 });
      yield* spawn(rtems, "PEER", 10, () => rtems.exit(1));
      yield* rtems.semaphore.release(id);
    }));
});
