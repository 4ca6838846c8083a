import { describe, expect, test } from "vitest";
import { INIT_PRIORITY, inInterrupt, refuses, run, spawn, statusOf } from "./system.ts";

const NO_TASK = 0x0a01_0099;

test("tasks have RTEMS's ids, and are found by name", () =>
  void run(function* (rtems) {
    const id = yield* rtems.task.create("TA1", { priority: 1 });
    expect([rtems.task.self, id]).toEqual([0x0a01_0001, 0x0a01_0002]);
    expect([yield* rtems.task.ident("TA1"), yield* rtems.task.ident(0)]).toEqual([id, rtems.task.self]);
    yield* rtems.object.setName(id, "NEW");
    expect([yield* rtems.object.getName(id), yield* rtems.object.getName(0x0901_0001)]).toEqual([
      "NEW",
      "IDLE",
    ]);
    yield* refuses("INVALID_NAME", rtems.task.ident("TA1"));
    yield* refuses("INVALID_ID", rtems.object.getName(NO_TASK));
    yield* refuses("INVALID_ID", rtems.object.setName(NO_TASK, "X"));
  }));

test("the task directives refuse what the guide says they do", () =>
  void run(
    function* (rtems) {
      const { task } = rtems;
      const body = () => task.suspend();
      yield* refuses("INVALID_NAME", task.create(0, { priority: 1 }));
      for (const priority of [0, 256]) yield* refuses("INVALID_PRIORITY", task.create("A", { priority }));
      yield* refuses("UNSATISFIED", task.create("A", { priority: 1, stackSize: 2 ** 30 }));
      const id = yield* task.create("A", { priority: 20 });
      yield* refuses("TOO_MANY", task.create("B", { priority: 1 }));
      yield* refuses("INCORRECT_STATE", task.restart(id));
      yield* task.start(id, body);
      yield* refuses("INCORRECT_STATE", task.start(id, body));
      yield* refuses("INCORRECT_STATE", task.resume(id));
      yield* task.suspend(id);
      yield* refuses("ALREADY_SUSPENDED", task.suspend(id));
      yield* refuses("INVALID_PRIORITY", task.setPriority(id, 256));
      yield* inInterrupt(rtems, () => refuses("CALLED_FROM_ISR", task.delete(id)));
      yield* refuses("INVALID_ID", task.start(NO_TASK, body));
      for (const name of ["restart", "delete", "suspend", "resume", "isSuspended", "getPriority"])
        yield* refuses("INVALID_ID", task[name](NO_TASK));
    },
    { maximum: { task: 2 } },
  ));

describe("scheduling", () => {
  test("only a more important task preempts, and equals run in turn", () => {
    const log = [];
    run(function* (rtems) {
      for (const [name, priority] of Object.entries({ LOW: 11, EQ1: 10, EQ2: 10, HIGH: 9 }))
        yield* spawn(rtems, name, priority, () => {
          log.push(name);
        });
      log.push("started");
      yield* rtems.task.wakeAfter(0);
      log.push("yielded");
      expect(yield* rtems.task.setPriority(rtems.task.self, 12)).toBe(INIT_PRIORITY);
    });
    expect(log).toEqual(["HIGH", "started", "EQ1", "EQ2", "yielded", "LOW"]);
  });

  test.each([
    ["allows preemption", (rtems) => rtems.task.mode({ preempt: true })],
    ["yields", (rtems) => rtems.task.wakeAfter(0)],
    ["blocks", (rtems) => rtems.task.wakeAfter(1)],
  ])(
    "a task that cannot be preempted runs until it %s",
    (_, giveWay) =>
      void run(function* (rtems) {
        let hasRun = false;
        const before = yield* rtems.task.mode({ preempt: false });
        expect(before).toEqual({ preempt: true, timeslice: false, asr: true, interruptLevel: 0 });
        yield* spawn(rtems, "HIGH", 1, () => {
          hasRun = true;
        });
        yield* rtems.consume("50ms");
        expect(hasRun).toBe(false);
        yield* giveWay(rtems);
        expect(hasRun).toBe(true);
      }),
  );

  test.each([
    [{ timeslice: true }, "AAABBBAAABBB"],
    [{ timeslice: false }, "AAAAAAAAAAAA"],
    [{ timeslice: true, preempt: false }, "AAAAAAAAAAAA"],
  ])("with %j, busy equals have the ticks %s", (modes, expected) => {
    const owners = [];
    run(
      function* (rtems) {
        for (const name of "AB") {
          yield* spawn(rtems, name, { priority: 20, ...modes }, function* () {
            while (rtems.clock.ticksSinceBoot < 12) {
              owners[rtems.clock.ticksSinceBoot] = name;
              yield* rtems.consume("1ms");
            }
          });
        }
        yield* rtems.task.wakeAfter(13);
      },
      { ticksPerTimeslice: 3 },
    );
    expect(owners.join("")).toBe(expected);
  });

  test("consume counts only the task's own time", () =>
    void run(function* (rtems) {
      yield* spawn(rtems, "HIGH", 1, function* () {
        yield* rtems.task.wakeAfter(1);
        yield* rtems.consume("30ms");
      });
      const start = rtems.clock.uptime;
      yield* rtems.consume("25ms");
      expect(Number(rtems.clock.uptime - start) / 1e6).toBeCloseTo(55.1, 0);
    }));

  test("suspension and waiting are independent", () =>
    void run(function* (rtems) {
      const woken = [];
      const id = yield* spawn(rtems, "A", 1, function* () {
        for (;;) {
          yield* rtems.task.wakeAfter(3);
          woken.push(rtems.clock.ticksSinceBoot);
        }
      });
      yield* rtems.task.suspend(id);
      expect(yield* rtems.task.isSuspended(id)).toBe(true);
      yield* rtems.task.wakeAfter(5);
      yield* rtems.task.resume(id);
      yield* rtems.task.suspend(id);
      yield* rtems.task.resume(id);
      expect(yield* rtems.task.isSuspended(id)).toBe(false);
      yield* rtems.task.wakeAfter(4);
      expect(woken).toEqual([5, 8]);
    }));
});

const STATES = {
  preempted: (rtems) => rtems.consume("1h"),
  suspended: (rtems) => rtems.task.suspend(),
  delayed: (rtems) => rtems.task.wakeAfter(4),
  "waiting for a date": (rtems) => rtems.task.wakeWhen({ year: 2000, month: 1, day: 1, second: 1 }),
  "waiting for an event": (rtems) => rtems.event.receive(1, { timeout: 4 }),
  "waiting for a semaphore": (rtems, semaphore) => rtems.semaphore.obtain(semaphore, { timeout: 4 }),
  *"waiting for its period"(rtems) {
    const period = yield* rtems.rateMonotonic.create("P");
    for (const _ of [1, 2]) yield* rtems.rateMonotonic.period(period, 4);
  },
  *"in a signal handler"(rtems) {
    yield* rtems.signal.catch(() => rtems.task.wakeAfter(4));
    yield* rtems.signal.send(rtems.task.self, 1);
  },
};

describe.each(Object.entries(STATES))("a task that is %s", (_, enter) => {
  function* prepare(rtems, log) {
    const semaphore = yield* rtems.semaphore.create("S", { count: 0 });
    yield* rtems.clock.set({ year: 2000, month: 1, day: 1 });
    const id = yield* spawn(rtems, "A", 20, function* (argument) {
      log.push([
        argument,
        yield* rtems.task.getPriority(),
        (yield* rtems.task.mode({ timeslice: true })).timeslice,
      ]);
      log.push(yield* statusOf(argument === 0 ? enter(rtems, semaphore) : rtems.event.receive(2)));
    });
    yield* rtems.task.wakeAfter(1);
    return [id, semaphore];
  }

  test("restarts with its first priority and modes, and no trace of the wait", () => {
    const log = [];
    run(function* (rtems) {
      const [id, semaphore] = yield* prepare(rtems, log);
      yield* rtems.task.setPriority(id, 30);
      yield* rtems.event.send(id, 2);
      yield* rtems.task.restart(id, 7);
      yield* rtems.semaphore.release(semaphore);
      yield* rtems.task.wakeAfter(150);
      yield* rtems.semaphore.obtain(semaphore, { wait: false });
    });
    expect(log).toEqual([
      [0, 20, false],
      [7, 20, false],
    ]);
  });

  test("is gone when delete returns", () => {
    const log = [];
    run(function* (rtems) {
      const [id, semaphore] = yield* prepare(rtems, log);
      yield* spawn(rtems, "BUSY", 15, () => rtems.consume("1h"));
      yield* rtems.task.delete(id);
      yield* refuses("INVALID_ID", rtems.task.resume(id));
      yield* rtems.semaphore.release(semaphore);
      yield* rtems.task.wakeAfter(150);
      yield* rtems.semaphore.obtain(semaphore, { wait: false });
    });
    expect(log).toEqual([[0, 20, false]]);
  });
});

test("a restarted task goes behind its equals", () => {
  const log = [];
  run(function* (rtems) {
    const body = (name) =>
      function* (argument) {
        log.push(`${name}${argument}`);
        if (name === "B" && argument === 0) yield* rtems.task.restart(rtems.task.self, 2);
      };
    const first = yield* spawn(rtems, "A", 20, body("A"));
    for (const name of ["B", "C"]) yield* spawn(rtems, name, 20, body(name));
    yield* rtems.task.restart(first, 1);
    yield* rtems.task.wakeAfter(1);
  });
  expect(log).toEqual(["B0", "C0", "A1", "B2"]);
});

test("a task restarts itself, or is restarted by the interrupt that it is under", () => {
  const starts = [];
  run(function* (rtems) {
    yield* spawn(rtems, "A", 1, function* (argument) {
      const { self } = rtems.task;
      starts.push(argument);
      if (argument === 0) yield* rtems.task.restart(self, 1);
      if (argument === 1) yield* inInterrupt(rtems, () => rtems.task.restart(self, 2));
      starts.push("end");
    });
  });
  expect(starts).toEqual([0, 1, 2, "end"]);
});

test("the ids and stacks of dormant, unrun and self-deleted tasks are used again", () =>
  void run(
    function* (rtems) {
      const stackSize = 10 * 2 ** 20;
      for (let round = 0; round < 3; round++) {
        yield* rtems.task.delete(yield* rtems.task.create("A", { priority: 1, stackSize }));
        yield* rtems.task.delete(yield* spawn(rtems, "B", { priority: 20, stackSize }, () => rtems.exit(1)));
        yield* spawn(rtems, "C", { priority: 1, stackSize }, () => rtems.task.delete(rtems.task.self));
      }
    },
    { maximum: { task: 2 } },
  ));
