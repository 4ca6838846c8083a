import { FatalSource, StatusError } from "@rtems/classic";
import { describe, expect, test } from "vitest";
import { inInterrupt, Line, refuses, run, runToStop, spawn, systemOf } from "./system.ts";

const nothing = function* () {};

describe("a broken rule names the task and the place", () => {
  test.each([
    [
      "directive from NMI",
      31,
      Line.nonMaskable,
      (rtems) => rtems.event.send(0, 1),
      "called rtems_event_send from a non-maskable interrupt",
    ],
    [
      "blocking in interrupt",
      30,
      Line.low,
      (rtems) => rtems.event.receive(1),
      "made a blocking call of rtems_event_receive",
    ],
    [
      "blocking in interrupt",
      30,
      Line.low,
      (rtems) => rtems.task.wakeAfter(0),
      "made a blocking call of rtems_task_wake_after",
    ],
    [
      "blocking in interrupt",
      30,
      Line.low,
      (rtems) => rtems.task.exit(),
      "made a blocking call of rtems_task_exit",
    ],
  ])("%s (%#)", (rule, code, line, mistake, did) => {
    const { application, stop } = runToStop((rtems) =>
      inInterrupt(
        rtems,
        function* onSensor() {
          yield* mistake(rtems);
        },
        line,
      ),
    );
    const message = `at TypeScript function onSensor, an interrupt handler (over task INIT) ${did}`;
    expect(application.violations).toEqual([
      { rule, task: "INIT", place: "TypeScript function onSensor", message },
    ]);
    expect(stop).toEqual({ kind: "exit", fatal: { source: FatalSource.core, code }, diagnosis: message });
  });

  test("blocking in a timer's routine", () => {
    const { stop } = runToStop(function* ({ timer, task }) {
      yield* timer.fireAfter(yield* timer.create("T"), 1, function* onTimeout() {
        yield* task.wakeAfter(1);
      });
      yield* task.suspend();
    });
    expect(stop.diagnosis).toMatch(
      /^at TypeScript function onTimeout, an interrupt handler \(over task IDLE\)/,
    );
  });

  test.each([
    ["postdriverHook", "the initialisation code made a blocking call of rtems_event_receive while"],
    ["idleTask", "task IDLE made a blocking call of rtems_event_receive"],
  ])("blocking in the %s", (hook, message) => {
    const application = systemOf((rtems) => rtems.task.suspend(), {
      cpuTable: { [hook]: () => application.rtems.event.receive(1) },
    });
    expect(application.machine.run({ for: "1s" }).diagnosis).toContain(message);
  });

  test("deadlock, with its cycle; the wait is refused and the run goes on", () => {
    const heard = [];
    const { violations } = run(
      function* (rtems) {
        const { semaphore } = rtems;
        const first = yield* semaphore.create("M1", { kind: "binary", count: 0 });
        let last = first;
        for (const [name, mutex] of [
          ["A", "M2"],
          ["B", "M3"],
        ]) {
          yield* spawn(rtems, name, 1, function* () {
            const wanted = last;
            last = yield* semaphore.create(mutex, { kind: "binary", protocol: "inherit", count: 0 });
            yield* semaphore.obtain(wanted);
          });
        }
        yield* refuses("INCORRECT_STATE", semaphore.obtain(last));
      },
      { onViolation: (violation) => heard.push(violation) },
    );
    expect(heard).toEqual(violations);
    expect(violations.map(({ message }) => message)).toEqual([
      "at TypeScript function init, task INIT would deadlock: INIT waits for semaphore M3, held by B, " +
        "which waits for semaphore M2, held by A, which waits for semaphore M1, held by INIT",
    ]);
  });
});

describe("an exception", () => {
  test("from a task reaches the caller of run, and the machine stays halted", () => {
    const { machine } = systemOf((rtems) => rtems.semaphore.release(1));
    expect(() => machine.run({ for: "1s" })).toThrow(new StatusError("rtems_semaphore_release", 4));
    expect(machine.run({ for: "1s" })).toEqual({
      kind: "halt",
      reason: "task INIT threw StatusError: rtems_semaphore_release returned RTEMS_INVALID_ID",
    });
  });

  test("from a callback cannot be caught by the task whose directive ran it", () => {
    const main = function* (rtems) {
      yield* rtems.signal.catch(() => rtems.semaphore.release(1));
      yield* refuses("INVALID_ID", rtems.signal.send(rtems.task.self, 1));
    };
    expect(() => runToStop(main)).toThrow("rtems_semaphore_release returned");
  });
});

describe("a likely mistake is explained", () => {
  const task = (entry) => ({ tasks: [{ name: "A", priority: 1, entry }] });

  test.each([
    [
      function* (rtems) {
        rtems.task.wakeAfter(1);
        yield* rtems.exit(0);
      },
      "Write yield* before rtems_task_wake_after: task A called it without",
    ],
    [
      function* (rtems) {
        yield* rtems.consume("1ms");
        rtems.exit(0);
      },
      "Write yield* before exit",
    ],
    [
      function* (rtems) {
        yield rtems.consume("1ms");
      },
      "Write yield* before consume",
    ],
    [
      (rtems) => inInterrupt(rtems, () => void rtems.event.send(0, 1)),
      "rtems_event_send: an interrupt handler",
    ],
    [
      function* () {
        yield;
      },
      "has a plain yield",
    ],
    [
      function* () {
        yield nothing();
      },
      "has a plain yield",
    ],
    [function plain() {}, "must be a generator: write function* plain(rtems)"],
    [async () => {}, "cannot be async"],
    [async function* () {}, "cannot be async"],
    [undefined, "The entry of a task must be a function, not undefined"],
    ["Init", "There is no executable in which to find Init"],
    [
      function* (rtems) {
        while (rtems.clock.ticksSinceBoot < 1);
        yield* rtems.exit(0);
      },
      "No time passes while task A polls the clock",
    ],
    [(rtems) => rtems.semaphore.create("SENSOR"), "at most four characters"],
    [
      (rtems) => rtems.semaphore.create("S", { kind: "mutex" }),
      "must be one of counting, binary, simpleBinary, not mutex",
    ],
    [
      (rtems) => rtems.semaphore.create("S", { kind: "binary", protocol: "ceiling" }),
      "{ ceiling: priority }",
    ],
    [(rtems) => rtems.semaphore.create("S", { order: "FIFO" }), "one of fifo, priority"],
    [(rtems) => rtems.semaphore.obtain(1, 5), "Give a timeout as { timeout: ticks }"],
    [(rtems) => rtems.task.wakeAfter(0.5), "number of ticks must be a whole number"],
    [(rtems) => rtems.task.create("B", {}), "priority must be a whole number"],
    [(rtems) => rtems.consume(100), "is not a duration"],
    [(rtems) => rtems.messageQueue.send(1, "text"), "must be a Uint8Array"],
    [(rtems) => rtems.timer.fireAfter(1, 1, nothing()), "routine of a timer must be a function"],
    [
      (rtems) => rtems.extension.create("E", { threadExited() {} }),
      "threadExitted, threadTerminate, fatal, not threadExited",
    ],
  ])("in a task (%#)", (entry, message) => {
    expect(() => runToStop(nothing, task(entry))).toThrow(message);
  });

  test.each([
    [{ microsecondsPerTick: 0 }, "a tick must last from 1 to 1000000 microseconds"],
    [{ ticksPerTimeslice: 1.5 }, "a time slice must last"],
    [{ maximum: { tasks: 3 } }, "barrier, driver, not tasks"],
    [{ maximum: { timer: -1 } }, "maximum of kind timer"],
    [{ cpuTable: { interruptStackSize: 100 } }, "interrupt stack size must be from 4096"],
    [{ cpuTable: { interruptStackSize: 2 ** 30 } }, "interrupt stack size must be from 4096"],
    [{ cpuTable: { idleTaskStackSize: Number.NaN } }, "idle task stack size"],
  ])("in the options %j", (options, message) => {
    expect(() => systemOf(nothing, options)).toThrow(message);
  });
});
