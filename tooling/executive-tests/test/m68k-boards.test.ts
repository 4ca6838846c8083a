import { FatalSource } from "@rtems/classic";
import { describe, expect, test } from "vitest";
import { lineAt, rigOf } from "./m68k-description.ts";
import { refuses, run, runToStop } from "./system.ts";

describe.each([
  { name: "mc68020", noLines: [0, 8], vector: 26 },
  { name: "mvme167", noLines: [7, 32], vector: 0x7a },
  { name: "uC5282", noLines: [0, 64, 128], vector: 66 },
])("the drivers for $name", ({ name, noLines, vector }) => {
  const rig = rigOf(name);
  const { support } = rig;
  const low = lineAt(support, 2);

  test("the console writes and reads", () => {
    const { machine } = rig.run(function* (rtems, { drivers, machine: { console } }) {
      expect(drivers.console.read()).toBeUndefined();
      console.write("ab");
      for (const character of "ab") {
        yield* rtems.task.wakeAfter(1);
        expect(drivers.console.read()).toBe(character.charCodeAt(0));
      }
      rtems.print("hello\n");
    });
    expect(machine.console.text).toBe("hello\r\n");
  });

  test.each([333, 10_000, 1_000_000])("a tick of %d microseconds does not drift", (microsecondsPerTick) => {
    const times = [];
    const { machine } = rig.start(
      function* (rtems) {
        for (const ticks of [1, 50]) {
          yield* rtems.task.wakeAfter(ticks);
          times.push(machine.seconds);
        }
      },
      { microsecondsPerTick },
    );
    machine.run({ for: "100s" });
    expect((times[1] - times[0]) * 1e6).toBeCloseTo(50 * microsecondsPerTick, 0);
  });

  test("a level masks the lines up to itself, but never level 7", () =>
    void run(
      function* ({ interrupt }) {
        const taken = [];
        const levels = [1, 2, 3, 4, 5, 6, 7];
        for (const level of levels)
          yield* interrupt.handlerInstall(lineAt(support, level), () => taken.push(level));
        for (const mask of [0, ...levels]) {
          yield* interrupt.enable(mask);
          for (const level of levels) {
            yield* interrupt.raise(lineAt(support, level));
            yield* interrupt.clear(lineAt(support, level));
          }
          expect(taken.splice(0)).toEqual(levels.filter((level) => level > mask || level === 7));
        }
      },
      { support, needsClockDriver: false },
    ));

  test("a line that is raised while disabled waits, and then comes once", () =>
    void rig.run(function* ({ interrupt }, { drivers: { interrupts } }) {
      const taken = [];
      const state = () => [interrupts.isEnabled(low), interrupts.isPending(low), [...taken]];
      yield* interrupt.catch(vector, (given) => taken.push(given));
      yield* interrupt.raise(low);
      expect(state()).toEqual([false, true, []]);
      yield* interrupt.vectorEnable(low);
      expect(state()).toEqual([true, false, [vector]]);
      yield* interrupt.vectorDisable(low);
      yield* interrupt.raise(low);
      yield* interrupt.clear(low);
      yield* interrupt.vectorEnable(low);
      expect(state()).toEqual([true, false, [vector]]);
      for (const line of noLines) yield* refuses("INVALID_ID", interrupt.vectorEnable(line));
    }));

  test("an interrupt with no handler is fatal, with its vector as the code", () => {
    const { stop } = runToStop(
      function* ({ interrupt }) {
        yield* interrupt.vectorEnable(low);
        yield* interrupt.raise(low);
      },
      { support },
    );
    expect(stop.fatal).toEqual({ source: FatalSource.spuriousInterrupt, code: vector });
  });
});

test("on the MVME167 only the software interrupts can be raised, and 167Bug still serves its calls", () => {
  const { machine } = rigOf("mvme167").run(function* (rtems) {
    yield* refuses("UNSATISFIED", rtems.interrupt.raise(25));
    yield* rtems.call("call_monitor", "!".charCodeAt(0));
  });
  expect(machine.console.text).toBe("!");
});

test("on the uC5282 the second controller has lines too, and the bootloader still serves its calls", () =>
  void rigOf("uC5282").run(function* (rtems, { machine, cpu }) {
    const levels = [];
    for (const line of [40, 100]) {
      yield* rtems.interrupt.handlerInstall(line, () => levels.push((cpu.readRegister("sr") >> 8) & 7));
      yield* rtems.interrupt.raise(line);
    }
    const name = rtems.malloc(16);
    machine.writeMemory(name, Buffer.from("SYS_CLOCK_SPEED\0"));
    const value = Buffer.from(machine.readMemory(yield* rtems.call("call_monitor", name), 8));
    expect([levels, value.toString()]).toEqual([[4, 4], "64000000"]);
  }));
