import { expect, it } from "vitest";
import { EDGE_PAIRS, EDGES, outcome, sum } from "../../test/manual.ts";
import { inBothTiers, tt, withIcc } from "../../test/rig.ts";

const low = (value) => Number(BigInt.asUintN(32, value));
const unsigned = (bits, value) => BigInt.asUintN(bits, BigInt(value));
const signed = (bits, value) => BigInt.asIntN(bits, BigInt(value));

inBothTiers("multiply and divide", (load) => {
  it("takes one step in mulscc (B.17)", () => {
    const cpu = load("mulscc %o0, %o1, %o2", { model: "erc32" });
    for (const [a, b] of EDGE_PAIRS) {
      for (const [before, sign, y] of [
        ["", 0, 5],
        ["N", 1, 4],
        ["VC", 1, 0x8000_0001],
        ["NZV", 0, 7],
      ]) {
        const { result, icc } = sum(sign * 2 ** 31 + (a >>> 1), y & 1 ? b : 0);
        const shifted = ((a << 31) | (y >>> 1)) >>> 0;
        cpu.run({ psr: withIcc(before), o0: a, o1: b, y });
        expect([a, b, cpu.read("o2"), cpu.icc, cpu.read("y")]).toEqual([a, b, result, icc, shifted]);
      }
    }
  });

  it("multiplies in 33 steps of mulscc", () => {
    const cpu = load(
      `wr %o0, %y; andcc %g0, 0, %o4; ${"mulscc %o4, %o1, %o4;".repeat(32)} mulscc %o4, 0, %o4`,
    );
    // The steps take the multiplier as unsigned and the multiplicand as signed.
    for (const [a, b] of EDGE_PAIRS) {
      const product = BigInt(a) * signed(32, b);
      cpu.run({ o0: a, o1: b });
      expect([a, b, cpu.read("o4"), cpu.read("y")]).toEqual([a, b, low(product >> 32n), low(product)]);
    }
  });

  it.each([
    ["umul", unsigned],
    ["smul", signed],
  ])("%s puts the upper word in Y, and sets the codes from the lower (B.18)", (name, extend) => {
    const cpu = load(`${name} %o0, %o1, %o2; rd %y, %o3; rd %psr, %o4; wr 0, %y; ${name}cc %o0, %o1, %o5`);
    for (const [a, b] of EDGE_PAIRS) {
      const product = extend(32, a) * extend(32, b);
      const halves = [low(product >> 32n), low(product)];
      cpu.run({ psr: withIcc("NZVC"), o0: a, o1: b });
      expect([a, b, ...["o3", "o2", "y", "o5"].map((r) => cpu.read(r))]).toEqual([
        a,
        b,
        ...halves,
        ...halves,
      ]);
      expect([cpu.read("o4") & 0xff_ffff, cpu.icc]).toEqual([withIcc("NZVC"), outcome(low(product)).icc]);
    }
  });

  it.each([
    ["udiv", unsigned, 0n, 2n ** 32n - 1n],
    ["sdiv", signed, -(2n ** 31n), 2n ** 31n - 1n],
  ])("%s divides Y and rs1, rounds to zero and saturates (B.19)", (name, extend, least, most) => {
    const cpu = load(`wr %g1, %y; ${name} %o0, %o1, %o2; rd %psr, %o3; wr %g1, %y; ${name}cc %o0, %o1, %o4`);
    for (const high of EDGES) {
      for (const [a, b] of EDGE_PAIRS.filter(([, divisor]) => divisor !== 0)) {
        const exact = extend(64, (BigInt(high) << 32n) | BigInt(a)) / extend(32, b);
        const quotient = exact >= least && exact <= most ? exact : exact < 0n ? least : most;
        const { result, icc } = outcome(low(quotient), quotient !== exact);
        cpu.run({ psr: withIcc("NZVC"), g1: high, o0: a, o1: b });
        const got = [cpu.read("o2"), cpu.read("o3") & 0xff_ffff, cpu.read("o4"), cpu.icc];
        expect([high, a, b, ...got]).toEqual([high, a, b, result, withIcc("NZVC"), result, icc]);
      }
    }
  });

  it("sign-extends an immediate even for the unsigned forms", () => {
    const cpu = load("umul %o0, -1, %o1; rd %y, %o2; udiv %o1, -1, %o3").run({ o0: 3 });
    expect(cpu.state).toMatchObject({ o1: 0xffff_fffd, o2: 2, o3: 3 });
  });

  it.each(["udiv", "sdiv", "udivcc", "sdivcc"])("%s traps on a zero divisor and changes nothing", (name) => {
    const cpu = load(`${name} %o0, %o1, %o2; ${name} %o0, 0, %o2`).run({
      psr: withIcc("NC"),
      o0: 8,
      o2: 5,
      y: 6,
    });
    expect(cpu.trapTypes).toEqual([tt.divisionByZero, tt.divisionByZero]);
    expect(cpu.state).toMatchObject({ o2: 5, y: 6, icc: "NC" });
  });

  it.each(["umul", "smul", "udiv", "sdiv"])("%s and its cc form are illegal in version 7", (name) => {
    const source = `${name} %o0, 1, %o1; ${name}cc %o0, 1, %o1`;
    const erc32 = load(source, { model: "erc32" }).run({ o0: 3 });
    expect([erc32.trapTypes, erc32.read("o1")]).toEqual([[tt.illegal, tt.illegal], 0]);
    const leon2 = load(source, { model: "leon2" }).run({ o0: 3 });
    expect([leon2.trapTypes, leon2.read("o1")]).toEqual([[], 3]);
  });
});
