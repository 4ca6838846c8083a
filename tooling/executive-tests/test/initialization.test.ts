import { FatalSource, Status } from "@rtems/classic";
import { describe, expect, test } from "vitest";
import { CLEAN_EXIT, inInterrupt, refuses, run, runToStop, spawn, systemOf } from "./system.ts";

const nothing = function* () {};
const SPARE_RAM = 0x02c0_0000;

describe("the CPU table", () => {
  test("has its hooks called in the documented order, with interrupts disabled", () => {
    const log = [];
    const hook = (name) => () => void log.push(`${name} ${application.rtems.interrupt.disable()}`);
    const application = systemOf(
      () => {
        hook("task")();
      },
      {
        cpuTable: {
          pretaskingHook: hook("pretasking"),
          predriverHook: hook("predriver"),
          postdriverHook: hook("postdriver"),
        },
        drivers: [{ initialize: hook("driver0") }, { initialize: hook("driver1") }],
        extensions: [{ threadCreate: (_, { name }) => log.push(name) }],
      },
    );
    expect(application.machine.run({ for: "1s" })).toEqual(CLEAN_EXIT);
    expect(log).toEqual([
      "pretasking 15",
      "IDLE",
      "predriver 15",
      "driver0 15",
      "driver1 15",
      "postdriver 15",
      "INIT",
      "task 0",
    ]);
  });

  test("lets a hook call directives, but runs no task until the end", () => {
    const log = [];
    const application = systemOf(nothing, {
      cpuTable: {
        *predriverHook() {
          yield* spawn(application.rtems, "A", 1, () => {
            log.push("task");
          });
          log.push("hook");
        },
      },
    });
    application.machine.run({ for: "1s" });
    expect(log).toEqual(["hook", "task"]);
  });

  test("can replace the idle task", () => {
    let rounds = 0;
    const application = systemOf((rtems) => rtems.task.wakeAfter(2), {
      cpuTable: {
        *idleTask() {
          for (; ; rounds++) yield* application.rtems.consume("3ms");
        },
      },
    });
    expect([application.machine.run({ for: "1s" }), rounds]).toEqual([CLEAN_EXIT, 6]);
  });

  test.each([
    [true, 0],
    [false, 0xaa],
  ])("with doZeroOfWorkspace %s leaves %i in the workspace", (doZeroOfWorkspace, expected) => {
    const { machine } = systemOf(nothing, { cpuTable: { doZeroOfWorkspace } });
    machine.writeMemory(SPARE_RAM, Uint8Array.of(0xaa));
    machine.run({ for: "1s" });
    expect(machine.readMemory(SPARE_RAM, 1)[0]).toBe(expected);
  });

  function stackHooks(log) {
    let next = SPARE_RAM;
    return {
      stackAllocateHook(size) {
        log.push(size);
        next += 0x1_0000;
        return size > 0x1_0000 ? 0 : next;
      },
      stackFreeHook: (address) => log.push(`free ${(address - SPARE_RAM) / 0x1_0000}`),
    };
  }

  test.each([
    [1, 0],
    [10_000, 10_000 - 4096],
  ])(
    "takes every stack from its hooks; an idle stack of %i is %i over the minimum",
    (idleTaskStackSize, extra) => {
      const log = [];
      run(
        function* (rtems) {
          yield* spawn(rtems, "A", { priority: 1, stackSize: 5096 }, nothing);
          yield* refuses("UNSATISFIED", rtems.task.create("B", { priority: 1, stackSize: 104_096 }));
        },
        { cpuTable: { ...stackHooks(log), idleTaskStackSize } },
      );
      const minimum = log[1];
      expect(log).toEqual([minimum + extra, minimum, minimum + 1000, "free 3", minimum + 100_000]);
    },
  );

  test.each(["stackAllocateHook", "stackFreeHook"])("with only %s is fatal", (name) => {
    const { stop } = runToStop(nothing, { cpuTable: { [name]: stackHooks([])[name] } });
    expect(stop.fatal).toEqual({ source: FatalSource.core, code: 14 });
  });

  test("sizes the interrupt stack, and gives nothing to an MPCI server that does not exist", () => {
    const firstFree = (cpuTable) => run(nothing, { cpuTable }).rtems.malloc(8);
    expect(firstFree({ interruptStackSize: 4096 + 8000 }) - firstFree({})).toBe(8000);
    expect(firstFree({ extraMpciReceiveServerStack: 8000 })).toBe(firstFree({}));
  });
});

test.each([
  [{ cpuTable: { idleTaskStackSize: 2 ** 30 } }, 2, /needs \d+ bytes of workspace/],
  [{ cpuTable: { stackAllocateHook: () => 0, stackFreeHook() {} } }, 43, /idle task was not created/],
  [
    { tasks: [{ name: "A", priority: 0, entry: nothing }] },
    32,
    /"A *" was not created: RTEMS_INVALID_PRIORITY/,
  ],
  [{ maximum: { task: 0 } }, 32, /"INIT" was not created: RTEMS_TOO_MANY/],
])("a system that cannot start with %j says why", (options, code, diagnosis) => {
  expect(runToStop(nothing, options).stop).toMatchObject({
    fatal: { source: FatalSource.core, code },
    diagnosis: expect.stringMatching(diagnosis),
  });
});

describe("drivers", () => {
  test("get their numbers and argument, may block, and give their status", () => {
    const calls = [];
    run(function* ({ io, task }) {
      const major = yield* io.registerDriver(
        {
          initialize: (...args) => void calls.push(args),
          *read(...args) {
            yield* task.wakeAfter(1);
            calls.push(args);
          },
          write: () => Status.IO_ERROR,
        },
        3,
      );
      yield* io.call("read", major, 4, 5);
      yield* io.call("close", major);
      yield* refuses("IO_ERROR", io.call("write", major));
    });
    expect(calls).toEqual([
      [3, 0, 0],
      [3, 4, 5],
    ]);
  });

  test("are registered in free slots only", () =>
    void run(
      function* (rtems) {
        const { io } = rtems;
        const driver = { open: () => Status.SUCCESSFUL };
        yield* refuses("INVALID_ADDRESS", io.registerDriver({}));
        yield* refuses("INVALID_NUMBER", io.registerDriver(driver, 2));
        yield* refuses("INVALID_NUMBER", io.call("open", 2));
        yield* refuses("UNSATISFIED", io.unregisterDriver(2));
        yield* inInterrupt(rtems, () => refuses("CALLED_FROM_ISR", io.registerDriver(driver)));
        expect([yield* io.registerDriver(driver), yield* io.registerDriver(driver)]).toEqual([0, 1]);
        yield* refuses("TOO_MANY", io.registerDriver(driver));
        yield* refuses("RESOURCE_IN_USE", io.registerDriver(driver, 1));
        yield* io.unregisterDriver(1);
        expect(yield* io.registerDriver(driver)).toBe(1);
      },
      { maximum: { driver: 2 } },
    ));
});
