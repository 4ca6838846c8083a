import { expect, it } from "vitest";
import { CODE, DATA, inBothTiers, tt } from "../test/rig.ts";

/** The store that ends a program. */
const LAST_STORE = 3;

inBothTiers("cycles", (load) => {
  const cost = (source, options?) => load(source, options).run({ o0: DATA }).machine.cycles - LAST_STORE;

  it.each(
    Object.entries({
      "nop; add %g1, 1, %g1; sll %g1, 1, %g1; mulscc %g1, 1, %g1; save; restore; rd %psr, %g1; tn 0": 8,
      "ld [%o0], %g2": 2,
      "ldsb [%o0], %g2": 2,
      "ldd [%o0], %g2": 3,
      "st %g2, [%o0]": 3,
      "std %g2, [%o0]": 4,
      "ldstub [%o0], %g2": 4,
      "swap [%o0], %g2": 4,
      "umul %g1, 1, %g1": 5,
      "sdiv %g1, 1, %g1": 35,
      "ba end; nop": 2,
      "be end; nop": 2,
      "call end; nop": 2,
      "set end, %g1; jmp %g1; nop": 5,
      "ld [%o0], %f0; ldd [%o0], %f2; st %f0, [%o0]; std %f2, [%o0]": 12,
      "fmovs %f0, %f1": 2,
      "faddd %f0, %f2, %f4": 4,
      "fmuls %f0, %f1, %f2": 5,
      "fmuld %f0, %f2, %f4": 9,
      "fdivs %f0, %f1, %f2": 20,
      "fdivd %f0, %f2, %f4": 35,
      "fsqrtd %f0, %f2": 65,
    }),
  )("%s takes %i", (source, cycles) => {
    expect(cost(source)).toBe(cycles);
  });

  it.each(["ba,a end", "be,a end"])("charges %s one for the slot that it annuls", (branch) => {
    expect(cost(`${branch}; udiv %g1, 1, %g1`)).toBe(2);
  });

  it.each([
    ["ld [%o0], %g2; add %g2, 1, %g3", 4],
    ["ld [%o0], %g2; add %g1, %g2, %g3", 4],
    ["ld [%o0], %g2; add %g1, 2, %g2", 3],
    ["ld [%o0], %g2; nop; add %g2, 1, %g3", 4],
    ["ld [%o0], %g0; add %g0, 1, %g3", 3],
    ["ld [%o0], %g2; fadds %f2, %f2, %f2", 6],
    ["ldd [%o0], %g2; add %g3, 1, %g3", 5],
  ])("waits for a load only if the next instruction needs it: %s", (source, cycles) => {
    expect(cost(source)).toBe(cycles);
  });

  it("forgets that wait when the next instruction is replaced", () => {
    const cpu = load("ld [%o0], %g2; inc %g2").run({ o0: DATA });
    const first = cpu.machine.cycles;
    expect(cpu.patch(CODE + 4, "inc %g3").run().machine.cycles - first).toBe(first - 1);
  });

  it("takes four to enter any trap, and four to leave it", () => {
    const [stop, leave] = ["clr [DONE]", "jmp %l2; rett %l2 + 4"];
    expect(cost("ta 1", { entries: { 129: stop } })).toBe(4);
    expect(cost("unimp 0", { entries: { [tt.illegal]: stop } })).toBe(4);
    expect(cost("nop", { interrupts: [{ at: 0, level: 1 }], entries: { 17: stop } })).toBe(4);
    expect(cost("ta 1", { entries: { 129: leave } })).toBe(8);
  });

  it("shows a device the time of the access", () => {
    const cpu = load("ld [TRAP], %g1; mov 100, %g3; 1: deccc %g3; bne 1b; nop; ld [TRAP], %g2").run();
    expect(cpu.read("g2") - cpu.read("g1")).toBe(1 + 100 * 3 + 2);
  });
});
