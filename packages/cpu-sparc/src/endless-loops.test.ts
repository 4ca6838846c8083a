import { expect, it } from "vitest";
import { CODE, ET, inBothTiers, pil, S } from "../test/rig.ts";

const AN_HOUR = 3600e6;
const PARKED = { kind: "halt", reason: expect.stringContaining("endless loop") };
const POWER_DOWNS = ["wr 0, %asr19", "clr [POWER_DOWN]"];

inBothTiers("waiting", (load) => {
  const interruptedAfterAnHour = (source, level = 3) =>
    load(source, { interrupts: [{ at: AN_HOUR, level }], entries: { [0x10 + level]: "clr [DONE]" } });

  it.each(POWER_DOWNS)("sleeps after %s until an interrupt", (powerDown) => {
    const cpu = interruptedAfterAnHour(`${powerDown}; inc %g1`);
    expect(cpu.machine.run()).toEqual({ kind: "paused" });
    expect(cpu.state).toMatchObject({ l1: CODE + 4, g1: 0 });
    expect(cpu.machine.cycles - AN_HOUR).toBeLessThan(10);
    expect(cpu.machine.statistics.instructions).toBe(2);
  });

  it("wakes from a power-down for an interrupt that PIL masks, without taking it", () => {
    const cpu = interruptedAfterAnHour("wr 0, %asr19; inc %g1").write({ psr: S | ET | pil(15) });
    expect(cpu.machine.run()).toEqual({ kind: "paused" });
    expect([cpu.read("g1"), cpu.acknowledged, cpu.machine.cycles > AN_HOUR]).toEqual([1, [], true]);
  });

  it("does not sleep while an interrupt is requested", () => {
    expect(
      load("st %g1, [LEVEL]; wr 0, %asr19; inc %g1")
        .run({ psr: S | ET | pil(5), g1: 2 })
        .read("g1"),
    ).toBe(3);
  });

  it("keeps the target of a branch whose delay slot powers down", () => {
    const cpu = interruptedAfterAnHour("ba end; wr 0, %asr19; inc %g1");
    cpu.machine.run();
    expect(cpu.read("l1")).toBe(cpu.at("end"));
  });

  it.each(POWER_DOWNS)("ignores %s without a low-power mode", (powerDown) => {
    expect(
      load(`${powerDown}; inc %g1`, { features: { hasLowPowerMode: false } })
        .run()
        .read("g1"),
    ).toBe(1);
  });

  it.each(["wr 0, %asr19", "ba .; nop"])("reports that nothing will end %s", (source) => {
    expect(load(source).machine.run()).toEqual({ kind: "asleep" });
  });

  it.each(["ba .; nop", "ba,a ."])("skips the time that %s spends waiting", (loop) => {
    const cpu = interruptedAfterAnHour(loop);
    expect(cpu.machine.run()).toEqual({ kind: "paused" });
    expect(cpu.state).toMatchObject({ l1: CODE, l2: CODE + 4 });
    expect(cpu.machine.statistics.instructions).toBe(2);
  });

  const HALTS = ["ba .; nop", "ba,a .", "1: wr 0, %asr19; ld [%g0], %g0; ba 1b; nop"];

  it.each(HALTS)("halts in %s if interrupts are disabled", (loop) => {
    for (const psr of [S, S | ET | pil(15)])
      expect(interruptedAfterAnHour(loop).write({ psr }).machine.run()).toMatchObject(PARKED);
  });

  it.each(HALTS)("waits in %s for a level 15 that is to come", (loop) => {
    const cpu = interruptedAfterAnHour(loop, 15).write({ psr: S | ET | pil(15) });
    expect([cpu.machine.run(), cpu.acknowledged]).toEqual([{ kind: "paused" }, [15]]);
  });

  it("runs a loop whose delay slot does something", () => {
    const cpu = load("ba .; inc %g1").write({ psr: S });
    expect([cpu.machine.run({ for: { cycles: 1000 } }), cpu.read("g1")]).toEqual([
      { kind: "time-limit" },
      500,
    ]);
  });

  it("does not take a power-down loop with a way out for a halt", () => {
    const cpu = interruptedAfterAnHour("1: wr 0, %asr19; deccc %g1; bne 1b; nop").write({ psr: S, g1: 3 });
    expect(cpu.machine.run()).toEqual({ kind: "paused" });
  });

  it("does not take a branch to itself in a delay slot for a loop", () => {
    const cpu = load("ba 1f; ba .; nop; 1: clr [DONE]").run({ psr: S });
    expect(cpu.read("pc")).toBe(CODE + 4);
  });
});
