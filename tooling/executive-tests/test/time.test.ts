import { erc32Support } from "@rtems/bsp-erc32/support";
import { leon3Support } from "@rtems/bsp-leon/support";
import { describe, expect, test } from "vitest";
import { refuses, run, spawn, statusOf } from "./system.ts";

const EVE = { year: 2024, month: 2, day: 28, hour: 23, minute: 59, second: 58 };
const LEAP_DAY = { year: 2024, month: 2, day: 29 };

describe("the clock", () => {
  test.each([erc32Support, leon3Support])(
    "ticks without drift on %o",
    (support) =>
      void run(
        function* ({ clock, task }) {
          yield* task.wakeAfter(4000);
          expect([clock.ticksPerSecond, clock.ticksSinceBoot, clock.uptime / 100_000n]).toEqual([
            2000,
            4000,
            20_000n,
          ]);
        },
        { support: support(), microsecondsPerTick: 500 },
      ),
  );

  test("has no time of day until a real one is set", () =>
    void run(function* ({ clock, task }) {
      yield* refuses("NOT_DEFINED", clock.getTod());
      yield* refuses("NOT_DEFINED", clock.getSecondsSinceEpoch());
      yield* refuses("NOT_DEFINED", task.wakeWhen(EVE));
      for (const change of [
        { year: 1987 },
        { year: 2100 },
        { month: 0 },
        { month: 13 },
        { day: 30 },
        { hour: 24 },
        { minute: 60 },
        { second: 60 },
        { ticks: 100 },
      ])
        yield* refuses("INVALID_CLOCK", clock.set({ ...EVE, ...change }));
      yield* clock.set({ year: 1988, month: 1, day: 2, ticks: 99 });
      expect([yield* clock.getSecondsSinceEpoch(), (yield* clock.getTod()).ticks]).toEqual([86_400, 99]);
    }));

  test("wakes a task at a date, or when it is set past the date", () =>
    void run(function* (rtems) {
      const { clock, task } = rtems;
      yield* clock.set(EVE);
      yield* refuses("INVALID_CLOCK", task.wakeWhen(EVE));
      yield* task.wakeWhen(LEAP_DAY);
      expect(yield* clock.getTod()).toMatchObject({ ...LEAP_DAY, hour: 0, minute: 0, second: 0 });
      const id = yield* spawn(rtems, "A", 1, () => task.wakeWhen({ ...LEAP_DAY, hour: 5 }));
      yield* clock.set({ ...LEAP_DAY, hour: 6 });
      yield* refuses("INVALID_ID", task.isSuspended(id));
    }));

  test("without a driver, moves only when it is told to", () =>
    void run(
      function* (rtems) {
        const id = yield* spawn(rtems, "A", 1, () => rtems.task.wakeAfter(2));
        yield* rtems.consume("1s");
        yield* rtems.clock.tick();
        expect([rtems.clock.uptime, yield* rtems.task.isSuspended(id)]).toEqual([10_000_000n, false]);
        yield* rtems.clock.tick();
        yield* refuses("INVALID_ID", rtems.task.isSuspended(id));
      },
      { needsClockDriver: false },
    ));
});

describe.each([
  ["the clock interrupt", "fireAfter", "fireWhen", [true, 0x0901_0001], 4],
  ["the server", "serverFireAfter", "serverFireWhen", [false, 0x0a01_0002], 6],
])("a timer in %s", (_, fireAfter, fireWhen, context, timerClass) => {
  function* prepare(rtems, log) {
    yield* rtems.timer.initiateServer();
    const routine = (id) =>
      log.push([id, rtems.clock.ticksSinceBoot, rtems.interrupt.isInProgress, rtems.task.self]);
    return [yield* rtems.timer.create("T"), routine];
  }

  test("fires once, and again after a reset, unless it is cancelled or deleted", () =>
    void run(function* (rtems) {
      const { timer, task } = rtems;
      const log = [];
      const [id, routine] = yield* prepare(rtems, log);
      yield* refuses("NOT_DEFINED", timer.reset(id));
      yield* refuses("INVALID_NUMBER", timer[fireAfter](id, 0, routine));
      yield* timer[fireAfter](id, 1, routine);
      yield* timer[fireAfter](id, 3, routine);
      yield* task.wakeAfter(10);
      expect(yield* timer.getInformation(id)).toEqual({ timerClass, initial: 3, startTime: 0, stopTime: 3 });
      for (const end of ["getInformation", "cancel", "delete"]) {
        yield* timer.reset(id);
        yield* timer[end](id);
        yield* task.wakeAfter(10);
      }
      expect(log).toEqual([
        [id, 3, ...context],
        [id, 13, ...context],
      ]);
    }));

  test("fires at a date, and then cannot be reset", () =>
    void run(function* (rtems) {
      const log = [];
      const [id, routine] = yield* prepare(rtems, log);
      yield* refuses("NOT_DEFINED", rtems.timer[fireWhen](id, LEAP_DAY, routine));
      yield* rtems.clock.set(EVE);
      yield* refuses("INVALID_CLOCK", rtems.timer[fireWhen](id, EVE, routine));
      yield* rtems.timer[fireWhen](id, LEAP_DAY, routine);
      yield* refuses("NOT_DEFINED", rtems.timer.reset(id));
      yield* rtems.task.wakeAfter(300);
      expect(log).toEqual([[id, 201, ...context]]);
    }));
});

test("the timer server is started once, and its routines may block", () =>
  void run(function* ({ timer, task, event, clock }) {
    const { self } = task;
    function* routine() {
      yield* task.wakeAfter(2);
      yield* event.send(self, 1);
    }
    const id = yield* timer.create("T");
    yield* refuses("INCORRECT_STATE", timer.serverFireAfter(id, 1, routine));
    yield* refuses("INVALID_PRIORITY", timer.initiateServer({ priority: 256 }));
    yield* timer.initiateServer({ priority: 3 });
    yield* refuses("INCORRECT_STATE", timer.initiateServer());
    yield* timer.serverFireAfter(id, 1, routine);
    yield* event.receive(1);
    expect(clock.ticksSinceBoot).toBe(3);
  }));

describe("a rate-monotonic period", () => {
  test("keeps its phase, and makes up for each deadline that is missed", () =>
    void run(function* (rtems) {
      const { rateMonotonic: periods } = rtems;
      const id = yield* periods.create("P");
      const log = [];
      yield* periods.period(id, 5);
      for (const work of ["12ms", "33ms", "125ms", "1ms", "1ms", "1ms"]) {
        yield* rtems.consume(work);
        log.push(`${yield* statusOf(periods.period(id, 5))} ${rtems.clock.ticksSinceBoot}`);
      }
      expect(log).toEqual([
        "SUCCESSFUL 5",
        "SUCCESSFUL 10",
        "TIMEOUT 22",
        "TIMEOUT 22",
        "SUCCESSFUL 25",
        "SUCCESSFUL 30",
      ]);
      const { count, missedCount, cpuTime } = yield* periods.getStatistics(id);
      expect([count, missedCount, cpuTime.minimum / 1_000_000n]).toEqual([6, 2, 1n]);
      yield* periods.resetStatistics(id);
      expect((yield* periods.getStatistics(id)).count).toBe(0);
    }));

  test("tells its state, and obeys only its owner", () =>
    void run(function* (rtems) {
      const { rateMonotonic: periods } = rtems;
      const id = yield* periods.create("P");
      yield* refuses("NOT_DEFINED", periods.period(id, 0));
      yield* periods.period(id, 5);
      yield* spawn(rtems, "A", 1, function* () {
        yield* refuses("NOT_OWNER_OF_RESOURCE", periods.period(id, 5));
        yield* refuses("NOT_OWNER_OF_RESOURCE", periods.cancel(id));
        yield* rtems.consume("20ms");
      });
      yield* periods.period(id, 0);
      yield* rtems.consume("40ms");
      yield* refuses("TIMEOUT", periods.period(id, 0));
      const status = yield* periods.getStatus(id);
      expect(status).toMatchObject({ owner: rtems.task.self, state: "expired", postponedJobs: 1 });
      expect([status.sinceLastPeriod / 1_000_000n, status.executedSinceLastPeriod / 1_000_000n]).toEqual([
        60n,
        40n,
      ]);
      yield* periods.cancel(id);
      expect(yield* periods.getStatus(id)).toMatchObject({ state: "inactive", sinceLastPeriod: 0n });
    }));
});
