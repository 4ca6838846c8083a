import { expect, it } from "vitest";
import { inRegister, SIZES } from "../../test/manual.ts";
import { ccr, DATA, inBothTiers, S } from "../../test/rig.ts";

inBothTiers("the indivisible instructions", (load) => {
  it("tas reports the old byte and sets its top bit", () => {
    const cpu = load("tas DATA");
    expect([cpu.run().flags, cpu.run().flags, ...cpu.bytes(DATA, 2)]).toEqual(["Z", "N", 0x80, 0]);
    expect(load("tas d0").run({ d0: 0x101 }).state).toMatchObject({ d0: 0x181, flags: "" });
  });

  it.each(SIZES)("cas.%s stores on a match, and otherwise loads", (size, bits) => {
    const cpu = load(`cas.${size} d0,d1,(a0)+; move ccr,d2; move.${size} -(a0),d3`).patch(
      DATA,
      `dc.${size} 5`,
    );
    const run = () => cpu.run({ d0: inRegister(5, bits), d1: 3, a0: DATA, sr: S | ccr("X") }).state;
    expect(run()).toMatchObject({ d0: inRegister(5, bits), d2: ccr("XZ"), d3: 3 });
    cpu.patch(DATA, `dc.${size} 4`);
    expect(run()).toMatchObject({ d0: inRegister(4, bits), d2: ccr("XNC"), d3: 4 });
  });

  it.each(SIZES.slice(1))("cas2.%s stores both only if both match", (size, bits) => {
    const cpu = load(
      `cas2.${size} d0:d1,d2:d3,(a0):(d4); move ccr,d5; move.${size} (a0),d6; move.${size} DATA+4,d7`,
    );
    const run = (first, second) => {
      cpu.patch(DATA, `dc.${size} ${first}; .org DATA+4; dc.${size} ${second}`);
      return cpu.run({
        d0: inRegister(5, bits),
        d1: inRegister(6, bits),
        d2: 1,
        d3: 2,
        a0: DATA,
        d4: DATA + 4,
      }).state;
    };
    const loaded = (a, b) => ({ d0: inRegister(a, bits), d1: inRegister(b, bits), d6: a, d7: b });
    expect(run(5, 6)).toMatchObject({ d5: ccr("Z"), d6: 1, d7: 2 });
    expect(run(4, 7)).toMatchObject({ d5: ccr("NC"), ...loaded(4, 7) });
    expect(run(5, 7)).toMatchObject({ d5: 0, ...loaded(5, 7) });
  });

  it("keeps the first operand when cas2 compares both with one register", () => {
    const cpu = load("cas2.l d0:d0,d2:d3,(a0):(a1)").patch(DATA, "dc.l 1, 2");
    expect(cpu.run({ a0: DATA, a1: DATA + 4 }).read("d0")).toBe(1);
  });
});
