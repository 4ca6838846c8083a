import { expect, it } from "vitest";
import { ALL_ICC, conditions, difference, EDGE_PAIRS, outcome, sum } from "../../test/manual.ts";
import { inBothTiers, withIcc } from "../../test/rig.ts";

const NAMES = Object.keys(conditions(""));
const holding = (icc) => NAMES.filter((name) => conditions(icc)[name]);

/** Sets a bit of %g1 for each branch that is taken. */
const BRANCHES = NAMES.map(
  (name, bit) => `sethi ${1 << bit}, %g2; b${name} 1f; nop; clr %g2; 1: or %g1, %g2, %g1`,
).join("\n");
const taken = (cpu) => NAMES.filter((_, bit) => cpu.read("g1") & (1024 << bit));

inBothTiers("the sixteen integer conditions (B.21, B.27)", (load) => {
  it("decide a branch from every value of icc", () => {
    const cpu = load(BRANCHES);
    for (const icc of ALL_ICC)
      expect(taken(cpu.run({ psr: withIcc(icc), g1: 0 })), icc).toEqual(holding(icc));
  });

  it.each([
    ["subcc", difference],
    ["addcc", sum],
    ["xorcc", (a, b) => outcome(a ^ b)],
    ["subxcc", (a, b) => difference(a, b, 1)],
  ])("decide a branch after %s", (name, expected) => {
    const cpu = load(`cmp %g0, 1; ${name} %o0, %o1, %o0; ${BRANCHES}`);
    for (const [a, b] of EDGE_PAIRS)
      expect(taken(cpu.run({ o0: a, o1: b, g1: 0 })), `${a}, ${b}`).toEqual(holding(expected(a, b).icc));
  });

  it("decide a trap from every value of icc", () => {
    const cpu = load(NAMES.map((name, number) => `t${name} ${number}`).join("\n"));
    for (const icc of ALL_ICC) {
      const trapped = cpu.run({ psr: withIcc(icc) }).trapTypes.map((type) => NAMES[type - 0x80]);
      expect(trapped, icc).toEqual(holding(icc));
    }
  });
});
