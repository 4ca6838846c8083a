import { Probe } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { device, IO, probeOf, RAM, withDevice } from "../test/boards.ts";

const nothing = () => {};

function periodic(clock, period, fire, options) {
  const timer = clock.timer((cycle) => {
    fire();
    timer.setAt(cycle + period);
  }, options);
  timer.setAt(period);
}

describe("running", () => {
  test("a time limit counts from the present", () => {
    const { machine } = probeOf();
    expect(machine.run({ for: "1s" })).toEqual({ kind: "time-limit" });
    machine.run({ for: "500ms" });
    expect([machine.seconds, machine.cycles]).toEqual([1.5, 1_728_000]);
  });

  test("a pause ends the run after its instruction, and the next run goes on", () => {
    const { machine, cpu } = probeOf();
    cpu.program.push(nothing, () => machine.pause(), nothing);
    expect([machine.run(), machine.statistics.instructions]).toEqual([{ kind: "paused" }, 2]);
    expect([machine.run(), machine.statistics.instructions]).toEqual([{ kind: "asleep" }, 3]);
  });

  test("a halt lasts until the next load, and the first reason stands", () => {
    const { probe, context } = withDevice();
    probe.cpu.program.push(() => ["first", "second"].forEach(context.halt), nothing);
    for (let i = 0; i < 2; i++) expect(probe.advance(100)).toEqual({ kind: "halt", reason: "first" });
    expect(probe.machine.cycles).toBe(1);
    expect(probe.startAt(RAM).advance(100)).toEqual({ kind: "time-limit" });
  });

  test("machines made from one board share nothing", () => {
    const uart = device(IO, (context) => {
      const line = context.serialPort("console", nothing);
      return { write: (_offset, _width, value) => line.transmit(value) };
    });
    const one = probeOf({ devices: { uart } });
    const other = new Probe(one.machine.board);
    one.write(RAM, 1);
    one.write(IO, 0x61);
    one.advance(10);
    other.write(IO, 0x62);
    const view = (probe) => [probe.read(RAM), probe.machine.console.text, probe.machine.cycles];
    expect([view(one), view(other)]).toEqual([
      [1, "a", 10],
      [0, "b", 0],
    ]);
  });
});

describe("waiting", () => {
  test("an idle hour costs only its events", () => {
    const { probe, context } = withDevice();
    let events = 0;
    let looks = 0;
    probe.cpu.wake = () => looks++;
    periodic(context.clock, context.clock.frequency, () => events++);
    probe.machine.run({ for: "1h" });
    expect([events, probe.machine.seconds]).toEqual([3600, 3600]);
    expect(looks).toBeLessThanOrEqual(events + 1);
  });

  test("a processor is asleep only once its last timer has fired", () => {
    const { probe, context } = withDevice();
    context.clock.timer(nothing).setAt(500);
    expect(probe.machine.isAsleep).toBe(false);
    expect(probe.machine.run()).toEqual({ kind: "asleep" });
    expect([probe.machine.isAsleep, probe.machine.cycles]).toEqual([true, 500]);
  });

  test("a silent timer is nothing to wait for, but fires when time passes", () => {
    const { probe, context } = withDevice();
    let events = 0;
    periodic(context.clock, 10, () => events++, { isSilent: () => events < 1000 });
    expect([probe.machine.isAsleep, probe.machine.run(), events]).toEqual([true, { kind: "asleep" }, 0]);
    probe.advance(10_000);
    expect([probe.machine.isAsleep, events]).toEqual([false, 1000]);
  });

  test("an interrupt ends a power-down on the cycle of its timer", () => {
    const { probe, context } = withDevice();
    const woke = [];
    context.clock.timer(() => context.processor.setInterruptLevel(1)).setAt(777);
    probe.cpu.program.push(
      () => context.processor.powerDown(),
      () => woke.push(context.clock.now),
    );
    probe.machine.run();
    expect(woke).toEqual([777]);
  });

  test.each([
    [false, 0],
    [true, 500],
  ])("with a timer whose unmaskable is %s, a parked processor halts at cycle %i", (unmaskable, cycle) => {
    const { probe, context } = withDevice();
    context.clock.timer(nothing, { unmaskable }).setAt(500);
    probe.cpu.idle = "parked";
    expect(probe.machine.run()).toEqual({ kind: "halt", reason: expect.stringContaining("endless loop") });
    expect(probe.machine.cycles).toBe(cycle);
  });
});

describe("resets", () => {
  test("one restarts the processor and the devices, and keeps memory and time", () => {
    const causes = [];
    const { probe, context } = withDevice({
      reset: (cause) => causes.push(cause),
      boot: () => causes.push("boot"),
    });
    probe.machine.writeMemory(0, Uint8Array.of(1));
    probe.write(RAM, 7);
    probe.cpu.program.push(nothing, () => context.requestReset("software"));
    expect(probe.machine.run()).toEqual({ kind: "asleep" });
    expect(causes).toEqual(["power-on", "software"]);
    expect([probe.cpu.resets, probe.read(RAM), probe.machine.cycles]).toEqual([2, 7, 2]);
  });

  test("one that finds no boot code says so", () => {
    const { probe, context } = withDevice();
    context.clock.timer(() => context.requestReset("watchdog")).setAt(5);
    expect(probe.machine.run()).toEqual({
      kind: "halt",
      reason: "a watchdog reset found no program at 0x00000000",
    });
  });

  test.each([
    ["revives it if there is boot code", 1, { kind: "asleep" }],
    ["leaves the processor's own reason if there is none", 0, { kind: "halt", reason: "error mode" }],
  ])("one in answer to a halted processor %s", (_, bootCode, stop) => {
    const { probe, context } = withDevice({ processorHalted: () => context.requestReset("processor error") });
    probe.machine.writeMemory(0, Uint8Array.of(bootCode));
    probe.cpu.program.push(() => probe.cpu.context.stop({ kind: "halt", reason: "error mode" }));
    expect(probe.machine.run()).toEqual(stop);
  });
});
