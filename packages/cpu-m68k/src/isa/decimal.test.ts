import { expect, it } from "vitest";
import { flagsOf, inRegister } from "../../test/manual.ts";
import { ccr, DATA, inBothTiers, S } from "../../test/rig.ts";

const NUMBERS = [0, 1, 9, 10, 19, 45, 50, 55, 90, 99];
const packed = (number) => inRegister(Number.parseInt(`${number}`, 16), 8);

inBothTiers("binary-coded decimal", (load) => {
  it.each([
    ["abcd d0,d1", (a, b, x) => a + b + x],
    ["sbcd d0,d1", (a, b, x) => a - b - x],
    ["nbcd d1", (a, _, x) => 0 - a - x],
  ])("%s carries in X and C, and only ever clears Z", (source, operate) => {
    for (const model of ["mc68000", "mc68040"]) {
      const cpu = load(source, { model });
      for (const [a, b] of NUMBERS.flatMap((a) => NUMBERS.map((b) => [a, b]))) {
        for (const before of ["Z", "X", "XZ"]) {
          const exact = operate(a, b, +before.includes("X"));
          const result = (exact + 100) % 100;
          const flags = flagsOf({
            X: exact !== result,
            C: exact !== result,
            Z: result === 0 && before.includes("Z"),
          });
          cpu.run({ d1: packed(a), d0: packed(b), sr: S | ccr(before) });
          expect([a, b, cpu.read("d1"), cpu.flags.replace(/[NV]/g, "")]).toEqual([
            a,
            b,
            packed(result),
            flags,
          ]);
        }
      }
    }
  });

  it("adds and subtracts strings of digits in memory", () => {
    for (const [name, result] of [
      ["abcd", 0x2098],
      ["sbcd", 0x1900],
    ]) {
      const cpu = load(`${name} -(a0),-(a1); ${name} -(a0),-(a1)`).patch(DATA, "dc.w 0x0099, 0x1999");
      expect(cpu.run({ a0: DATA + 2, a1: DATA + 4 }).words(DATA + 2, 1)).toEqual([result]);
    }
  });

  it("packs and unpacks a register, with the adjustment, and leaves the flags", () => {
    const cpu = load("pack d0,d1,#-0x3030; unpk d1,d2,#0x30f0");
    cpu.run({ d0: 0xffff_3437, d1: 0xaaaa_aaaa, d2: 0xbbbb_bbbb, sr: S | ccr("NV") });
    expect(cpu.state).toMatchObject({ d1: 0xaaaa_aa47, d2: 0xbbbb_34f7, flags: "NV" });
  });

  it("packs and unpacks memory, with the high digit first", () => {
    const cpu = load("pack -(a0),-(a1),#0x0101; unpk -(a2),-(a3),#0x3030").patch(DATA, "dc.b 0x34, 0x37");
    cpu.run({ a0: DATA + 2, a1: DATA + 3, a2: DATA + 3, a3: DATA + 5 });
    expect(cpu.bytes(DATA + 2, 3)).toEqual([0x58, 0x35, 0x38]);
    expect(cpu.state).toMatchObject({ a0: DATA, a1: DATA + 2, a2: DATA + 2, a3: DATA + 3 });
  });
});
