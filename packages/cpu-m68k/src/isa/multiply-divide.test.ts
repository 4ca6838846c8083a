import { describe, expect, it } from "vitest";
import { edgePairs, edges, flagsOf, inRegister } from "../../test/manual.ts";
import { CODE, ccr, inBothTiers, S, Vector } from "../../test/rig.ts";

const long = (value) => Number(BigInt.asUintN(32, value));
const signsOf = (value, bits) => ({
  X: true,
  N: BigInt.asIntN(bits, value) < 0,
  Z: BigInt.asUintN(bits, value) === 0n,
});
const sr = S | ccr("XNZVC");

inBothTiers("multiplication and division", (load) => {
  describe.each([
    ["u", BigInt.asUintN],
    ["s", BigInt.asIntN],
  ])("mul%s and its division", (sign, read) => {
    const times = (bits, a, b) => read(bits, BigInt(a)) * read(bits, BigInt(b));

    it("multiplies words", () => {
      const cpu = load(`mul${sign}.w d0,d1`);
      for (const [a, b] of edgePairs(16)) {
        const product = times(16, a, b);
        cpu.run({ d0: inRegister(a, 16), d1: inRegister(b, 16), sr });
        expect(cpu.state).toMatchObject({ d1: long(product), flags: flagsOf(signsOf(product, 32)) });
      }
    });

    it.each(["mc68020", "coldfire"])(
      "multiplies long words on %s, where only ColdFire has no overflow",
      (model) => {
        const cpu = load(`mul${sign}.l d0,d1`, { model });
        for (const [d0, d1] of edgePairs(32)) {
          const product = times(32, d0, d1);
          const flags = flagsOf({
            ...signsOf(product, 32),
            V: model !== "coldfire" && read(32, product) !== product,
          });
          expect(cpu.run({ d0, d1, sr }).state).toMatchObject({ d1: long(product), flags });
        }
      },
    );

    it("multiplies to 64 bits", () => {
      const cpu = load(`mul${sign}.l d0,d2:d1`);
      for (const [d0, d1] of edgePairs(32)) {
        const product = times(32, d0, d1);
        const expected = {
          d1: long(product),
          d2: long(product >> 32n),
          flags: flagsOf(signsOf(product, 64)),
        };
        expect(cpu.run({ d0, d1, sr }).state).toMatchObject(expected);
      }
    });

    /** An overflow changes no register, and leaves N and Z undefined. */
    function checkDivision(cpu, registers, dividend, divisor, bits, results) {
      const quotient = dividend / divisor;
      cpu.run({ ...registers, sr });
      if (read(bits, quotient) === quotient) {
        const flags = flagsOf(signsOf(quotient, bits));
        expect(cpu.state).toMatchObject({ ...results(quotient, dividend % divisor), flags });
      } else {
        expect(cpu.state).toMatchObject({ ...registers, flags: expect.stringMatching(/^XN?Z?V$/) });
      }
    }
    const divisors = (bits) => [...edges(bits).slice(1), 2 ** bits - 7];

    it.each(["mc68000", "mc68040", "coldfire"])("divides by a word on %s", (model) => {
      const cpu = load(`div${sign}.w d0,d1`, { model });
      for (const d1 of [...edges(32), ...edges(16), 0xffff_8000, 0xffff_ff9c, 0x3fff_8000])
        for (const b of divisors(16))
          checkDivision(
            cpu,
            { d0: inRegister(b, 16), d1 },
            read(32, BigInt(d1)),
            read(16, BigInt(b)),
            16,
            (q, r) => ({
              d1: long((r << 16n) | (q & 0xffffn)),
            }),
          );
    });

    it.each([
      ["mc68020", `div${sign}.l d0,d1`, (q) => ({ d1: long(q), d2: 9 })],
      ["mc68060", `div${sign}l.l d0,d2:d1`, (q, r) => ({ d1: long(q), d2: long(r) })],
      ["coldfire", `div${sign}.l d0,d1`, (q) => ({ d1: long(q), d2: 9 })],
      ["coldfire", `rem${sign}.l d0,d2:d1`, (_, r, d1) => ({ d1, d2: long(r) })],
    ])("on %s, %s", (model, source, results) => {
      const cpu = load(source, { model });
      for (const d1 of edges(32))
        for (const d0 of divisors(32))
          checkDivision(cpu, { d0, d1, d2: 9 }, read(32, BigInt(d1)), read(32, BigInt(d0)), 32, (q, r) =>
            results(q, r, d1),
          );
    });

    it("divides 64 bits", () => {
      const cpu = load(`div${sign}.l d0,d2:d1`);
      for (const [d2, d1] of edgePairs(32))
        for (const d0 of divisors(32)) {
          const dividend = read(64, (BigInt(d2) << 32n) | BigInt(d1));
          checkDivision(cpu, { d0, d1, d2 }, dividend, read(32, BigInt(d0)), 32, (q, r) => ({
            d1: long(q),
            d2: long(r),
          }));
        }
    });

    it.each([".w (a0)+,d1", ".l (a0)+,d1", "l.l (a0)+,d2:d1", ".l (a0)+,d2:d1"])(
      "traps after div%s of zero",
      (rest) => {
        const cpu = load(`div${sign}${rest}; zero: dc.l 0`);
        cpu.run({ a0: cpu.at("zero"), d1: 5, d2: 6, sr });
        expect(cpu.exceptions).toMatchObject([{ vector: Vector.zeroDivide, pc: cpu.at("zero") }]);
        expect(cpu.state).toMatchObject({
          d1: 5,
          d2: 6,
          a0: cpu.at("zero") + (rest.startsWith(".w") ? 2 : 4),
        });
        expect(cpu.exceptions[0].sr & ccr("XC")).toBe(ccr("X"));
      },
    );

    it("stacks the address of the division itself on ColdFire", () => {
      const cpu = load(`div${sign}.l d0,d1`, { model: "coldfire" }).run();
      expect(cpu.exceptions).toMatchObject([{ vector: Vector.zeroDivide, pc: CODE }]);
    });
  });
});
