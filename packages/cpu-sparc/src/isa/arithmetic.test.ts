import { expect, it } from "vitest";
import { difference, EDGE_PAIRS, outcome, sum } from "../../test/manual.ts";
import { inBothTiers, tt, withIcc } from "../../test/rig.ts";

const OPERATIONS = {
  and: (a, b) => outcome(a & b),
  andn: (a, b) => outcome(a & ~b),
  or: (a, b) => outcome(a | b),
  orn: (a, b) => outcome(a | ~b),
  xor: (a, b) => outcome(a ^ b),
  xnor: (a, b) => outcome(~(a ^ b)),
  add: (a, b) => sum(a, b),
  addx: sum,
  sub: (a, b) => difference(a, b),
  subx: difference,
};

inBothTiers("arithmetic", (load, tier) => {
  it("runs in the tier that was asked for", () => {
    const { statistics } = load("mov 1, %o0; add %o0, %o0, %o0; sll %o0, 1, %o0").run().machine;
    // Only the interpreter can reach the device that ends the program.
    expect(statistics).toMatchObject({ instructions: 4, interpreted: tier === "compiler" ? 1 : 4 });
  });

  it.each(Object.entries(OPERATIONS))("%s and its cc form (B.11, B.13, B.15)", (name, expected) => {
    const cpu = load(`${name} %o0, %o1, %o2; rd %psr, %o3; ${name}cc %o0, %o1, %o4`);
    for (const [a, b] of EDGE_PAIRS) {
      for (const before of ["NZV", "C"]) {
        cpu.run({ psr: withIcc(before), o0: a, o1: b });
        const { result, icc } = expected(a, b, before === "C" ? 1 : 0);
        expect([a, b, cpu.read("o2"), cpu.read("o4"), cpu.icc]).toEqual([a, b, result, result, icc]);
        expect(cpu.read("o3") & 0xff_ffff).toBe(withIcc(before));
      }
    }
  });

  it("carries from word to word", () => {
    const cpu = load(`
      addcc %o1, %o3, %l1; addxcc %o0, %o2, %l0; addx %g0, 0, %l2
      subcc %o3, %o1, %l5; subxcc %o2, %o0, %l4; subx %g0, 0, %l6`);
    cpu.run({ o0: 0xffff_ffff, o1: 0xffff_fffe, o2: 0, o3: 3 });
    expect(cpu.state).toMatchObject({ l2: 1, l0: 0, l1: 1, l6: 0xffff_ffff, l4: 0, l5: 5 });
  });

  it("sign-extends a 13-bit immediate, for logical operations too", () => {
    const cpu = load("add %o0, -4096, %l0; add %o0, 4095, %l1; and %o0, -16, %l2; xor %o0, -1, %l3");
    cpu.run({ o0: 0x1234_5678 });
    expect(cpu.state).toMatchObject({ l0: 0x1234_4678, l1: 0x1234_6677, l2: 0x1234_5670, l3: 0xedcb_a987 });
  });

  it("reads 0 from %g0 whatever is written to it, but still sets the codes", () => {
    const cpu = load("mov 5, %g0; sethi 1, %g0; subcc %g0, 1, %g0; add %g0, %g0, %o0").run({ o0: 9 });
    expect(cpu.state).toMatchObject({ g0: 0, o0: 0, icc: "NC" });
  });

  it("sets the codes from the operands when the result replaces one", () => {
    const cpu = load("addcc %o0, %o0, %o0; mov 1, %o0").run({ o0: 0x8000_0000 });
    expect(cpu.icc).toBe("ZVC");
  });

  it("clears the low ten bits in sethi (B.9)", () => {
    expect(load("sethi 0x3fffff, %o0").run({ o0: 0x3ff }).read("o0")).toBe(0xffff_fc00);
  });

  it("shifts by the low five bits of the count, and leaves the codes alone (B.12)", () => {
    const cpu = load("sll %o0, %o1, %l0; srl %o0, %o1, %l1; sra %o0, %o1, %l2; sra %o0, 31, %l3");
    for (const [count, l0, l1, l2] of [
      [0, 0x8000_00f1, 0x8000_00f1, 0x8000_00f1],
      [4, 0x0000_0f10, 0x0800_000f, 0xf800_000f],
      [31, 0x8000_0000, 1, 0xffff_ffff],
      [32, 0x8000_00f1, 0x8000_00f1, 0x8000_00f1],
      [-28, 0x0000_0f10, 0x0800_000f, 0xf800_000f],
    ]) {
      cpu.run({ psr: withIcc("ZV"), o0: 0x8000_00f1, o1: count });
      expect(cpu.state).toMatchObject({ l0, l1, l2, l3: 0xffff_ffff, icc: "ZV" });
    }
  });

  const TAGGED = Object.entries({ taddcc: sum, tsubcc: difference });

  it.each(TAGGED)("%s sets V for a tag as for an overflow (B.14, B.16)", (name, untagged) => {
    const cpu = load(`${name} %o0, %o1, %o2`);
    for (const [a, b] of EDGE_PAIRS) {
      const { result, icc } = untagged(a, b);
      const expected = outcome(result, icc.includes("V") || ((a | b) & 3) !== 0, icc.includes("C"));
      cpu.run({ o0: a, o1: b });
      expect([a, b, cpu.read("o2"), cpu.icc]).toEqual([a, b, result, expected.icc]);
    }
  });

  it.each(TAGGED)("%stv traps instead, changing neither rd nor the codes", (name, untagged) => {
    const cpu = load(`${name}tv %o0, %o1, %o2`);
    for (const [a, b] of EDGE_PAIRS) {
      const { result, icc } = untagged(a, b);
      const expected = icc.includes("V") || (a | b) & 3 ? [[tt.tagOverflow], 77, "NZ"] : [[], result, icc];
      cpu.run({ psr: withIcc("NZ"), o0: a, o1: b, o2: 77 });
      expect([a, b, cpu.trapTypes, cpu.read("o2"), cpu.icc]).toEqual([a, b, ...expected]);
    }
  });
});
