import { describe, expect, test } from "vitest";
import { inInterrupt, refuses, run, spawn, statusOf } from "./system.ts";

describe("message queues", () => {
  test("keep copies in order, urgent ones first, up to their limits", () =>
    void run(function* ({ messageQueue: queue }) {
      yield* refuses("INVALID_NUMBER", queue.create("Q", { count: 0, maximumSize: 1 }));
      yield* refuses("INVALID_SIZE", queue.create("Q", { count: 1, maximumSize: 0 }));
      yield* refuses("UNSATISFIED", queue.create("Q", { count: 2 ** 20, maximumSize: 64 }));
      const id = yield* queue.create("Q", { count: 3, maximumSize: 2 });
      const buffer = Buffer.of(1, 2);
      yield* queue.send(id, buffer);
      yield* queue.send(id, buffer.fill(3));
      yield* queue.urgent(id, Uint8Array.of());
      yield* refuses("TOO_MANY", queue.send(id, buffer));
      for (const name of ["send", "urgent", "broadcast"])
        yield* refuses("INVALID_SIZE", queue[name](id, new Uint8Array(3)));
      expect([yield* queue.broadcast(id, buffer), yield* queue.getNumberPending(id)]).toEqual([0, 3]);
      expect([yield* queue.receive(id), yield* queue.receive(id)]).toEqual([
        Uint8Array.of(),
        Uint8Array.of(1, 2),
      ]);
      expect(yield* queue.flush(id)).toBe(1);
      yield* refuses("UNSATISFIED", queue.receive(id, { wait: false }));
      yield* refuses("TIMEOUT", queue.receive(id, { timeout: 1 }));
    }));

  test("hand a message to the first receiver, and a broadcast to all", () => {
    const log = [];
    run(function* (rtems) {
      const queue = rtems.messageQueue;
      const id = yield* queue.create("Q", { count: 1, maximumSize: 1, order: "priority" });
      function* receive(name) {
        for (;;) log.push(`${name}${yield* queue.receive(id)}`);
      }
      for (const [name, priority] of Object.entries({ A: 5, B: 3 }))
        yield* spawn(rtems, name, priority, function* () {
          log.push(yield* statusOf(receive(name)));
        });
      yield* inInterrupt(rtems, () => queue.send(id, Uint8Array.of(1)));
      expect(yield* queue.broadcast(id, Uint8Array.of(2))).toBe(2);
      yield* queue.delete(id);
    });
    expect(log).toEqual(["B1", "B2", "A2", "OBJECT_WAS_DELETED", "OBJECT_WAS_DELETED"]);
  });
});

describe("events", () => {
  test("are not counted, and only those asked for are taken", () =>
    void run(function* ({ event, task }) {
      for (const events of [1, 1, 1 << 31, 4]) yield* event.send(task.self, events);
      expect(yield* event.receive(0)).toBe(0x8000_0005);
      yield* refuses("UNSATISFIED", event.receive(3, { wait: false }));
      yield* refuses("TIMEOUT", event.receive(3, { timeout: 2 }));
      expect([
        yield* event.receive(3, { any: true }),
        yield* event.receive(1 << 31),
        yield* event.receive(0),
      ]).toEqual([1, 0x8000_0000, 4]);
      yield* refuses("INVALID_ID", event.send(0x0a01_0099, 1));
    }));

  test("wake a receiver once all that it wants have come", () => {
    const log = [];
    run(function* (rtems) {
      const id = yield* spawn(rtems, "A", 1, function* () {
        log.push([yield* rtems.event.receive(3), yield* rtems.event.receive(0)]);
      });
      for (const events of [1, 4, 2]) {
        log.push(events);
        yield* rtems.event.send(id, events);
      }
    });
    expect(log).toEqual([1, 4, 2, [3, 4]]);
  });
});

describe("signals", () => {
  test("need a handler, which runs in its own modes once they are enabled", () =>
    void run(function* ({ signal, task }) {
      const seen = [];
      yield* refuses("NOT_DEFINED", signal.send(task.self, 1));
      yield* signal.catch(
        function* (signals) {
          seen.push([signals, yield* task.mode()]);
        },
        { preempt: false, asr: false, interruptLevel: 3 },
      );
      yield* refuses("INVALID_NUMBER", signal.send(task.self, 0));
      yield* refuses("INVALID_ID", signal.send(0x0a01_0099, 1));
      yield* task.mode({ asr: false });
      for (const signals of [1, 1 << 31]) yield* signal.send(task.self, signals);
      expect(seen).toEqual([]);
      yield* task.mode({ asr: true });
      expect(seen).toEqual([
        [0x8000_0001, { preempt: false, timeslice: false, asr: false, interruptLevel: 3 }],
      ]);
      expect(yield* task.mode()).toEqual({ preempt: true, timeslice: false, asr: true, interruptLevel: 0 });
      yield* signal.catch(undefined);
      yield* refuses("NOT_DEFINED", signal.send(task.self, 1));
    }));

  test("from an interrupt are handled in the task, when the interrupt ends", () => {
    const log = [];
    run(function* (rtems) {
      yield* rtems.signal.catch(() => log.push(rtems.interrupt.isInProgress));
      yield* inInterrupt(rtems, function* () {
        yield* rtems.signal.send(rtems.task.self, 1);
        log.push("sent");
      });
    });
    expect(log).toEqual(["sent", false]);
  });

  test("neither end a wait nor change its status", () => {
    const log = [];
    run(function* (rtems) {
      const semaphore = yield* rtems.semaphore.create("S", { count: 0 });
      const id = yield* spawn(rtems, "A", 1, function* () {
        yield* rtems.signal.catch(function* () {
          log.push(yield* statusOf(rtems.event.receive(1, { timeout: 1 })));
        });
        log.push(yield* statusOf(rtems.semaphore.obtain(semaphore)));
      });
      yield* rtems.signal.send(id, 1);
      yield* rtems.task.wakeAfter(3);
      log.push("release");
      yield* rtems.semaphore.release(semaphore);
      yield* rtems.task.wakeAfter(3);
    });
    expect(log).toEqual(["release", "TIMEOUT", "SUCCESSFUL"]);
  });
});

test.each([
  ["the third arrival", { opensAt: 3 }, "wait", undefined, "SUCCESSFUL"],
  ["release", {}, "release", 2, "SUCCESSFUL"],
  ["delete", {}, "delete", undefined, "OBJECT_WAS_DELETED"],
])(
  "a barrier holds its waiters until %s",
  (_, options, directive, result, status) =>
    void run(function* (rtems) {
      const { barrier } = rtems;
      const statuses = [];
      yield* refuses("INVALID_NUMBER", barrier.create("B", { opensAt: 0 }));
      const id = yield* barrier.create("B", options);
      yield* refuses("TIMEOUT", barrier.wait(id, { timeout: 1 }));
      for (const name of "AB")
        yield* spawn(rtems, name, 1, function* () {
          statuses.push(yield* statusOf(barrier.wait(id)));
        });
      expect([yield* barrier.getNumberWaiting(id), yield* barrier[directive](id), statuses]).toEqual([
        2,
        result,
        [status, status],
      ]);
    }),
);
