import { defineBoard } from "@rtems/machine";
import { Probe } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { gptimer, leon3 } from "./index.ts";

const BASE = 0x8000_0300;
const [SCALER, SCALER_RELOAD, CONFIGURATION] = [BASE, BASE + 4, BASE + 8];
const [counter, reload, control] = [0, 4, 8].map((offset) => (timer) => BASE + 0x10 * timer + offset);
const [EN, RS, LD, IE, IP, CH] = [1, 2, 4, 8, 16, 32];

/** Ticks every 10 cycles from cycle 0. Unless `waitStates` is given, accesses take no time. */
function setUp({ irq = 8, timers = 3, waitStates = 0 } = {}) {
  const unit = { ...gptimer({ at: BASE, irq, timers }), waitStates };
  const probe = new Probe(
    defineBoard({ ...leon3, devices: { irqmp: { ...leon3.devices.irqmp, waitStates }, unit } }),
  );
  probe.write(SCALER_RELOAD, 9);
  probe.write(SCALER, 9);
  probe.write(0x8000_0240, 0xfffe);
  const start = (timer, count, bits) => {
    probe.write(reload(timer), count);
    probe.write(control(timer), EN | LD | bits);
  };
  return { probe, start };
}

test("the configuration register tells the timers, the first line, and that each has its own", () => {
  expect(new Probe(leon3).read(CONFIGURATION)).toBe(0x100 | (8 << 3) | 2);
  expect(setUp({ irq: 6, timers: 7 }).probe.read(CONFIGURATION)).toBe(0x100 | (6 << 3) | 7);
});

test.each([0, 8, 1.5])("a unit cannot have %d timers", (timers) => {
  expect(() => gptimer({ at: BASE, irq: 1, timers })).toThrow("from 1 to 7 timers");
});

test.each([1, 2, 3])("timer %i interrupts on its own line every (reload + 1) ticks", (timer) => {
  const { probe, start } = setUp();
  start(timer, 4, RS | IE);
  for (const cycle of [50, 100, 150]) expect(probe.awaitInterrupt(100)).toEqual({ level: 7 + timer, cycle });
});

test("without restart it stops at -1 and clears its enable bit", () => {
  const { probe, start } = setUp();
  start(1, 4, IE);
  expect([probe.awaitInterrupt(100).cycle, probe.awaitInterrupt(200)]).toEqual([50, undefined]);
  expect([probe.read(counter(1)), probe.read(control(1))]).toEqual([0xffff_ffff, IE | IP]);
});

test("the pending bit is cleared by writing 1, not by writing 0", () => {
  const { probe, start } = setUp();
  start(1, 0, IE);
  probe.advance(10);
  probe.write(control(1), IE);
  expect(probe.read(control(1))).toBe(IE | IP);
  probe.write(control(1), IE | IP);
  expect(probe.read(control(1))).toBe(IE);
});

test("with its interrupt off it counts and reloads in silence", () => {
  const { probe, start } = setUp();
  start(1, 4, RS);
  expect(probe.awaitInterrupt(75)).toBeUndefined();
  expect([probe.read(counter(1)), probe.read(control(1)), probe.machine.isAsleep]).toEqual([
    2,
    EN | RS,
    true,
  ]);
});

test("the counter holds while disabled, and can be written", () => {
  const { probe, start } = setUp();
  start(1, 100, IE);
  probe.advance(30);
  probe.write(control(1), 0);
  probe.advance(100);
  expect(probe.read(counter(1))).toBe(97);
  probe.write(control(1), EN | IE);
  probe.write(counter(1), 1);
  expect(probe.awaitInterrupt(100).cycle).toBe(150);
});

test("no write to the control register shifts the ticks, even one that an underflow falls within", () => {
  const thirdInterrupt = (writeAt) => {
    const { probe, start } = setUp({ waitStates: 4 });
    start(1, 4, RS | IE);
    probe.advance(writeAt);
    probe.write(control(1), EN | RS | IE);
    return [1, 2, 3].map(() => probe.awaitInterrupt(100))[2].cycle;
  };
  expect(new Set(Array.from({ length: 60 }, (_, cycle) => thirdInterrupt(cycle))).size).toBe(1);
});

describe("the prescaler", () => {
  test("runs freely, so a timer's first tick may come early", () => {
    const { probe, start } = setUp();
    probe.advance(27);
    expect(probe.read(SCALER)).toBe(2);
    start(1, 0, IE);
    expect(probe.awaitInterrupt(100).cycle).toBe(30);
  });

  test("takes a new reload value after its present count", () => {
    const { probe, start } = setUp();
    start(1, 4, IE);
    probe.advance(3);
    probe.write(SCALER_RELOAD, 0x1_0004);
    expect([probe.read(SCALER_RELOAD), probe.awaitInterrupt(100).cycle]).toEqual([4, 10 + 4 * 5]);
  });

  test("is all ones at power-on, and ticks once a microsecond after a loader", () => {
    expect(new Probe(leon3).startAt(0).read(SCALER_RELOAD)).toBe(0xffff);
    const probe = new Probe(leon3).startAt(0x4000_0000);
    probe.machine.run({ for: "1ms" });
    expect([probe.read(SCALER_RELOAD), probe.read(counter(1))]).toEqual([49, 0xffff_ffff - 1000]);
  });
});

describe("a chained timer", () => {
  test("steps when the one before it underflows", () => {
    const { probe, start } = setUp();
    start(1, 4, RS);
    start(2, 2, RS | CH);
    start(3, 1, RS | CH | IE);
    probe.advance(50);
    expect([probe.read(counter(2)), probe.read(counter(3)), probe.machine.isAsleep]).toEqual([1, 1, false]);
    for (const cycle of [300, 600]) expect(probe.awaitInterrupt(400)).toEqual({ level: 10, cycle });
  });

  test("stands still while it or the one before it is disabled", () => {
    const { probe, start } = setUp();
    start(2, 5, CH);
    probe.advance(100);
    probe.write(control(2), CH);
    start(1, 0, RS);
    probe.advance(100);
    expect(probe.read(counter(2))).toBe(5);
  });
});

test.each([
  [IE, "time-limit"],
  [0, "halt"],
])("on line 15 with control bits %i, a parked processor's run ends as %s", (bits, kind) => {
  const { probe, start } = setUp({ irq: 15, timers: 1 });
  start(1, 1000, RS | bits);
  probe.cpu.idle = "parked";
  expect(probe.advance(100).kind).toBe(kind);
});
