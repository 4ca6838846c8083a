import { describe, expect, it } from "vitest";
import { edgePairs, edges, flagsOf, inRegister, SIZES, signs, sum } from "../../test/manual.ts";
import { ccr, DATA, inBothTiers, S, STACK } from "../../test/rig.ts";

inBothTiers("integer arithmetic", (load) => {
  describe.each(SIZES)("of size .%s", (size, bits) => {
    /** `expected` gives d1 and the flags, from d1, d0 and the flags before. */
    function check(source, expected) {
      const cpu = load(source);
      for (const [a, b] of edgePairs(bits)) {
        for (const before of ["", "XNZVC", "Z", "X"]) {
          cpu.run({ d1: inRegister(a, bits), d0: inRegister(b, bits), sr: S | ccr(before) });
          const { result, ...flags } = expected(a, b, { X: before.includes("X"), Z: before.includes("Z") });
          expect([a, b, cpu.read("d1"), cpu.flags]).toEqual([a, b, inRegister(result, bits), flagsOf(flags)]);
        }
      }
    }
    const keepingZ = (outcome, { Z }) => ({ ...outcome, Z: outcome.Z && Z });
    const logical = (result, { X }) => ({ result, ...signs(result, bits), X });

    it.each([
      ["add", (a, b) => sum(bits, a, 1, b)],
      ["sub", (a, b) => sum(bits, a, -1, b)],
      ["cmp", (a, b, { X }) => ({ ...sum(bits, a, -1, b), result: a, X })],
      ["addx", (a, b, old) => keepingZ(sum(bits, a, 1, b, +old.X), old)],
      ["subx", (a, b, old) => keepingZ(sum(bits, a, -1, b, +old.X), old)],
      ["and", (a, b, old) => logical(a & b, old)],
      ["or", (a, b, old) => logical(a | b, old)],
      ["eor", (a, b, old) => logical(a ^ b, old)],
      ["move", (_, b, old) => logical(b, old)],
    ])("%s", (name, expected) => check(`${name}.${size} d0,d1`, expected));

    it.each([
      ["neg", (a) => sum(bits, 0, -1, a)],
      ["negx", (a, _, old) => keepingZ(sum(bits, 0, -1, a, +old.X), old)],
      ["not", (a, _, old) => logical(~a, old)],
      ["clr", (_a, _b, old) => logical(0, old)],
      ["tst", (a, _, old) => logical(a, old)],
    ])("%s", (name, expected) => check(`${name}.${size} d1`, expected));

    it("addq and subq, where 0 stands for 8", () => {
      check(`addq.${size} #8,d1`, (a) => sum(bits, a, 1, 8));
      check(`subq.${size} #1,d1`, (a) => sum(bits, a, -1, 1));
    });

    it.each(["add", "sub", "cmp", "and", "or", "eor"])("%si is the same with an immediate", (name) => {
      const reference = load(`${name}.${size} d0,d1`);
      for (const b of edges(bits)) {
        const cpu = load(`${name}i.${size} #${b},d1`);
        for (const d1 of edges(bits))
          expect(cpu.run({ d0: b, d1 }).state).toEqual(reference.run({ d0: b, d1 }).state);
      }
    });
  });

  it("extends a word for an address register, changes all of it, and leaves the flags", () => {
    const cpu = load("adda.w d0,a0; suba.w d0,a1; addq.w #1,a2; subq.w #1,a3; movea.w d0,a4");
    cpu.run({ d0: 0x1234_8000, a0: 0x1_0000, a1: 0xffff, a2: 0xffff, a3: 0, sr: S | ccr("XV") });
    const expected = { a0: 0x8000, a1: 0x1_7fff, a2: 0x1_0000, a3: 0xffff_ffff, a4: 0xffff_8000 };
    expect(cpu.state).toMatchObject({ ...expected, flags: "XV" });
  });

  it("compares all of an address register with an extended word", () => {
    const cpu = load("cmpa.w d0,a0");
    expect(cpu.run({ d0: 0x8000, a0: 0xffff_8000 }).flags).toBe("Z");
    expect(cpu.run({ d0: 0x8000, a0: 0x8000 }).flags).toBe("C");
  });

  it("carries through a number in memory", () => {
    const cpu = load(
      "lea a+8,a0; lea b+8,a1; addx.l -(a0),-(a1); addx.w -(a0),-(a1); bra end; a: dc.l 0, 1; b: dc.l 0x7fff, -1",
    );
    expect(cpu.run({ sr: S | ccr("Z") }).longs(cpu.at("b"), 2)).toEqual([0x8000, 0]);
    expect(cpu.state).toMatchObject({ a0: cpu.at("a") + 2, a1: cpu.at("b") + 2, flags: "NV" });
  });

  it("steps a register twice when both operands use it", () => {
    const cpu = load("cmpm.w (a0)+,(a0)+; subx.w -(a0),-(a0); move.w (a0)+,(a0)+").patch(DATA, "dc.w 7, 2");
    expect(cpu.run({ a0: DATA }).words(DATA, 2)).toEqual([5, 5]);
    expect(cpu.read("a0")).toBe(DATA + 4);
  });

  it("steps the stack pointer by two for a byte, except on ColdFire", () => {
    const source = "move.b d0,-(sp); move.l sp,a0; move.b (sp)+,d1";
    expect(load(source).run({ d0: 7 }).state).toMatchObject({ a0: STACK - 2, a7: STACK, d1: 7 });
    expect(load(source, { model: "coldfire" }).run().read("a0")).toBe(STACK - 1);
  });

  it.each([
    ["ext.w", 0x1234_5680, 0x1234_ff80, "N"],
    ["ext.w", 0xffff_ff00, 0xffff_0000, "Z"],
    ["ext.l", 0x1234_8000, 0xffff_8000, "N"],
    ["extb.l", 0xffff_ff7f, 0x7f, ""],
    ["swap", 0x0000_8001, 0x8001_0000, "N"],
  ])("%s of %i", (name, d0, result, flags) => {
    const cpu = load(`${name} d0`).run({ d0, sr: S | ccr("XVC") });
    expect(cpu.state).toMatchObject({ d0: result, flags: `X${flags}` });
  });
});
