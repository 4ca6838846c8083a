import { erc32Support } from "@rtems/bsp-erc32/support";
import { leon3Support } from "@rtems/bsp-leon/support";
import { FatalSource } from "@rtems/classic";
import { describe, expect, test } from "vitest";
import { inInterrupt, Line, refuses, run, runToStop, spawn } from "./system.ts";

describe.each([
  ["erc32", erc32Support(), 13],
  ["leon3", leon3Support(), 8],
])("on %s", (_, support, clockLine) => {
  test.each([
    ["a higher one nests", Line.low, Line.high, ["inner", "outer", "woken", "task"]],
    ["a lower one waits", Line.high, Line.low, ["outer", "inner", "woken", "task"]],
  ])("%s, and threads are dispatched only when the outermost ends", (_, outer, inner, expected) => {
    const log = [];
    run(
      function* (rtems) {
        const id = yield* spawn(rtems, "A", 1, function* () {
          yield* rtems.event.receive(1);
          log.push("woken");
        });
        yield* rtems.interrupt.handlerInstall(inner, function* () {
          yield* rtems.event.send(id, 1);
          log.push("inner");
        });
        yield* inInterrupt(
          rtems,
          function* () {
            yield* rtems.interrupt.raise(inner);
            yield* rtems.consume("100us");
            log.push("outer");
          },
          outer,
        );
        log.push("task");
      },
      { support },
    );
    expect(log).toEqual(expected);
  });

  test("an interrupt waits while the processor or the controller masks it, unless it is cleared", () =>
    void run(
      function* ({ interrupt }) {
        let count = 0;
        yield* interrupt.handlerInstall(Line.low, () => count++);
        const level = interrupt.disable();
        yield* interrupt.raise(Line.low);
        expect([level, interrupt.disable(), count]).toEqual([0, 15, 0]);
        yield* interrupt.enable(level);
        yield* interrupt.vectorDisable(Line.low);
        yield* interrupt.raise(Line.low);
        expect(count).toBe(1);
        yield* interrupt.vectorEnable(Line.low);
        expect(count).toBe(2);
        interrupt.disable();
        yield* interrupt.raise(Line.low);
        yield* interrupt.clear(Line.low);
        yield* interrupt.enable(0);
        expect(count).toBe(2);
      },
      { support },
    ));

  test("handlers share a line only if all agree", () =>
    void run(
      function* (rtems) {
        const { interrupt } = rtems;
        const log = [];
        const [first, second] = [() => log.push(1), () => log.push(2)];
        for (const handler of [first, second])
          yield* interrupt.handlerInstall(Line.high, handler, { shared: true });
        yield* refuses("TOO_MANY", interrupt.handlerInstall(Line.high, first, { shared: true }));
        yield* refuses(
          "RESOURCE_IN_USE",
          interrupt.handlerInstall(Line.high, () => {}),
        );
        yield* refuses("RESOURCE_IN_USE", interrupt.handlerInstall(clockLine, first, { shared: true }));
        yield* refuses("INVALID_ID", interrupt.handlerInstall(16, first));
        yield* refuses("INVALID_ID", interrupt.raise(0));
        yield* refuses("INVALID_NUMBER", interrupt.catch(512, first));
        yield* inInterrupt(rtems, () =>
          refuses("CALLED_FROM_ISR", interrupt.handlerRemove(Line.high, first)),
        );
        yield* interrupt.raise(Line.high);
        yield* interrupt.handlerRemove(Line.high, first);
        yield* refuses("UNSATISFIED", interrupt.handlerRemove(Line.high, first));
        yield* interrupt.raise(Line.high);
        expect(log).toEqual([1, 2, 2]);
      },
      { support },
    ));

  test("catch returns the old handler, so the clock's can be chained", () =>
    void run(
      function* ({ interrupt, task }) {
        const vectors = [];
        const old = yield* interrupt.catch(0x10 + clockLine, (vector, frame) => {
          vectors.push(vector);
          return old(vector, frame);
        });
        yield* task.wakeAfter(2);
        expect(vectors).toEqual([0x10 + clockLine, 0x10 + clockLine]);
      },
      { support },
    ));

  test("an interrupt with no handler is fatal", () => {
    const { stop } = runToStop(
      function* ({ interrupt }) {
        yield* interrupt.vectorEnable(Line.low);
        yield* interrupt.raise(Line.low);
      },
      { support },
    );
    expect(stop.fatal).toEqual({ source: FatalSource.spuriousInterrupt, code: 0x12 });
  });

  test("the profile times outermost interrupts, with what nests in them", () => {
    const { interruptProfile } = run(
      function* (rtems) {
        yield* rtems.interrupt.handlerInstall(Line.high, () => rtems.consume({ cycles: 20_000 }));
        yield* inInterrupt(rtems, function* () {
          yield* rtems.consume({ cycles: 10_000 });
          yield* rtems.interrupt.raise(Line.high);
        });
        yield* rtems.interrupt.raise(Line.high);
      },
      { support, needsClockDriver: false },
    );
    const { count, longestTicks, totalTicks } = interruptProfile;
    expect([count, Math.floor(longestTicks / 1000), Math.floor(totalTicks / 1000)]).toEqual([2, 30, 50]);
  });

  test("idle time costs no instructions", () => {
    const instructions = (microsecondsPerTick) =>
      run((rtems) => rtems.task.wakeAfter(50), { support, microsecondsPerTick }).machine.statistics
        .instructions;
    expect(instructions(1_000_000)).toBe(instructions(1000));
  });
});
