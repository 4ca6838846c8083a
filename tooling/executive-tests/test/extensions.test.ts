import { FatalSource } from "@rtems/classic";
import { describe, expect, test } from "vitest";
import { refuses, run, runToStop, spawn } from "./system.ts";

const EVENTS = ["Create", "Start", "Restart", "Delete", "Begin", "Exitted", "Terminate"];

/** Logs what happens to task A, and in which task. */
function recorder(log, mark) {
  const note =
    (event) =>
    (executing, subject = executing) => {
      if (subject.name === "A") log.push(`${event}${mark} in ${executing.name}`);
    };
  return Object.fromEntries(EVENTS.map((event) => [`thread${event}`, note(event)]));
}

test("initial sets run before created ones, and after them when a task ends", () => {
  const log = [];
  run(
    function* (rtems) {
      yield* rtems.extension.create("E2", recorder(log, 2));
      yield* rtems.extension.delete(yield* rtems.extension.create("E3", recorder(log, 3)));
      const id = yield* spawn(rtems, "A", 1, () => rtems.task.suspend());
      yield* rtems.task.restart(id);
      yield* rtems.task.delete(id);
      yield* rtems.task.create("B", { priority: 1 });
    },
    { extensions: [recorder(log, 1)] },
  );
  const forwards = ["Create# in INIT", "Start# in INIT", "Begin# in A", "Restart# in A", "Begin# in A"];
  expect(log).toEqual([
    ...forwards.flatMap((line) => [line.replace("#", "1"), line.replace("#", "2")]),
    ...["Terminate2 in A", "Terminate1 in A", "Delete2 in INIT", "Delete1 in INIT"],
  ]);
});

test("a create extension can refuse, and the delete extensions then clean up", () => {
  const log = [];
  const refuser = { threadCreate: (_, { name }) => name !== "A" };
  run(
    function* (rtems) {
      yield* refuses("UNSATISFIED", rtems.task.create("A", { priority: 1 }));
      yield* rtems.task.create("B", { priority: 1 });
    },
    { extensions: [recorder(log, 1), refuser, recorder(log, 2)], maximum: { task: 2 } },
  );
  expect(log).toEqual(["Create1 in INIT", "Delete2 in INIT", "Delete1 in INIT"]);
});

test("the switch extension sees every switch but the first", () => {
  const log = [];
  const threadSwitch = (from, to) => log.push(`${from.name}>${to.name}`);
  const { contextSwitches } = run((rtems) => rtems.task.wakeAfter(1), { extensions: [{ threadSwitch }] });
  expect([log, contextSwitches]).toEqual([["INIT>IDLE", "IDLE>INIT"], 3]);
});

describe("the fatal error chain", () => {
  test("calls every handler in order, with interrupts disabled and no more dispatching", () => {
    const log = [];
    const { stop } = runToStop(
      function* (rtems) {
        const id = yield* spawn(rtems, "A", 1, function* () {
          log.push(yield* rtems.event.receive(1));
        });
        yield* rtems.extension.create("E", {
          *fatal() {
            yield* rtems.event.send(id, 1);
            log.push(rtems.interrupt.disable());
          },
        });
        try {
          yield* rtems.fatal(FatalSource.application, 0xdead_beef);
        } finally {
          log.push("finally");
        }
      },
      { extensions: [{ fatal: (...reason) => log.push(reason) }] },
    );
    expect(log).toEqual([[FatalSource.application, 0xdead_beef], 15]);
    expect(stop).toEqual({ kind: "exit", fatal: { source: FatalSource.application, code: 0xdead_beef } });
  });

  test("halts at a second error, and reports the first", () => {
    const { stop } = runToStop(function* (rtems) {
      yield* rtems.extension.create("E1", { fatal: () => rtems.exit(2) });
      yield* rtems.extension.create("E2", { fatal: () => expect.unreachable() });
      yield* rtems.exit(1);
    });
    expect(stop.fatal).toEqual({ source: FatalSource.exit, code: 1 });
  });

  test("starts when a task returns, after the exitted extensions", () => {
    const log = [];
    const { stop } = runToStop((rtems) => rtems.task.suspend(), {
      tasks: [{ name: "A", priority: 20, *entry() {} }],
      extensions: [recorder(log, "")],
    });
    expect([log.at(-1), stop.fatal]).toEqual(["Exitted in A", { source: FatalSource.core, code: 5 }]);
    expect(stop.diagnosis).toContain("task A returned from its entry point");
  });
});
