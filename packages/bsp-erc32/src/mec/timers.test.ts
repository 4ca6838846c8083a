import { describe, expect, test } from "vitest";
import { loaded, Mec, poweredOn } from "../../test/mec.ts";

const [RELOAD_AT_ZERO, LOAD, ENABLE, LOAD_SCALER] = [1, 2, 4, 8];

describe.each([
  {
    name: "real-time clock",
    counter: Mec.clockCounter,
    scaler: Mec.clockScaler,
    shift: 8,
    level: 13,
    widest: 0xff,
  },
  {
    name: "general-purpose timer",
    counter: Mec.timerCounter,
    scaler: Mec.timerScaler,
    shift: 0,
    level: 12,
    widest: 0xffff,
  },
])("the $name", ({ counter, scaler, shift, level, widest }) => {
  /** It steps every 10 cycles, from 4. */
  function started(mode) {
    const probe = loaded();
    const control = (bits) => probe.write(Mec.timerControl, bits << shift);
    probe.write(Mec.mask, 0);
    probe.write(scaler, 9);
    probe.write(counter, 4);
    control(mode | LOAD | ENABLE | LOAD_SCALER);
    return { probe, control };
  }

  test("stands still at all ones after a reset", () => {
    const probe = poweredOn();
    probe.advance(1e6);
    expect([probe.read(counter), probe.read(scaler)]).toEqual([0xffff_ffff, widest]);
  });

  test("interrupts every (counter + 1) * (scaler + 1) cycles", () => {
    const { probe } = started(RELOAD_AT_ZERO);
    for (const cycle of [50, 100, 150]) expect(probe.awaitInterrupt(100)).toEqual({ level, cycle });
  });

  test("interrupts once and stops at zero without reload", () => {
    const { probe } = started(0);
    expect(probe.awaitInterrupt(100)).toEqual({ level, cycle: 50 });
    expect([probe.awaitInterrupt(200), probe.read(counter), probe.machine.isAsleep]).toEqual([
      undefined,
      0,
      true,
    ]);
  });

  test("shows its counter and scaler as they count", () => {
    const { probe } = started(RELOAD_AT_ZERO);
    probe.advance(23);
    expect([probe.read(counter), probe.read(scaler)]).toEqual([2, 6]);
  });

  test("holds its count while disabled", () => {
    const { probe, control } = started(0);
    probe.advance(20);
    control(0);
    probe.advance(1000);
    expect(probe.read(counter)).toBe(2);
    control(ENABLE);
    expect(probe.awaitInterrupt(100)).toEqual({ level, cycle: 1050 });
  });

  test("takes a new count at the next reload, or when told to load", () => {
    const { probe, control } = started(RELOAD_AT_ZERO);
    probe.write(counter, 1);
    expect([probe.awaitInterrupt(100).cycle, probe.awaitInterrupt(100).cycle]).toEqual([50, 70]);
    probe.write(counter, 1000);
    control(LOAD | ENABLE);
    expect(probe.read(counter)).toBe(1000);
  });

  test("keeps its rhythm when the control register is written again, as it is for the other timer", () => {
    const { probe, control } = started(RELOAD_AT_ZERO);
    probe.advance(27);
    control(RELOAD_AT_ZERO | ENABLE);
    expect(probe.awaitInterrupt(100).cycle).toBe(50);
  });

  test("finishes the scaler's count before a new value applies", () => {
    const { probe } = started(0);
    probe.advance(3);
    probe.write(scaler, 1);
    expect(probe.awaitInterrupt(100).cycle).toBe(10 + 4 * 2);
  });
});

test("a loader leaves the real-time clock counting in microseconds", () => {
  const probe = loaded();
  probe.write(Mec.clockCounter, 5000);
  probe.write(Mec.timerControl, (LOAD | ENABLE) << 8);
  probe.machine.run({ for: "1ms" });
  expect([probe.read(Mec.clockCounter), probe.read(Mec.timerCounter)]).toEqual([4000, 0xffff_ffff]);
});
