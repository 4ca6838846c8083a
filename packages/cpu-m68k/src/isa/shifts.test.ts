import { expect, it } from "vitest";
import { edges, flagsOf, inRegister, SIZES, signs } from "../../test/manual.ts";
import { ccr, DATA, inBothTiers, S } from "../../test/rig.ts";

const NAMES = ["asl", "asr", "lsl", "lsr", "rol", "ror", "roxl", "roxr"];

/** One place at a time, as the manual draws it. */
function shift(name, bits, value, count, extend) {
  const [kind, isLeft, top] = [name.slice(0, -1), name.endsWith("l"), 2 ** (bits - 1)];
  let [result, X, V, C] = [value, extend, false, kind === "rox" && extend];
  for (let step = 0; step < count; step++) {
    const wasNegative = result >= top;
    C = isLeft ? wasNegative : result % 2 === 1;
    const entering = { as: !isLeft && wasNegative, ls: false, ro: C, rox: X }[kind];
    result = isLeft ? (result % top) * 2 + entering : Math.floor(result / 2) + top * entering;
    if (kind !== "ro") X = C;
    if (kind === "as") V ||= result >= top !== wasNegative;
  }
  return { result, flags: { ...signs(result, bits), X, V, C } };
}

inBothTiers("shifts and rotations", (load) => {
  function check(cpu, name, bits, count, overrides = {}) {
    for (const value of [...edges(bits), 3 * 2 ** (bits - 2)]) {
      for (const extend of [false, true]) {
        const { result, flags } = shift(name, bits, value, count % 64, extend);
        cpu.run({ d0: count, d1: inRegister(value, bits), sr: S | ccr(extend ? "XNZVC" : "") });
        const expected = [inRegister(result, bits), flagsOf({ ...flags, ...overrides })];
        expect([value, count, cpu.read("d1"), cpu.flags]).toEqual([value, count, ...expected]);
      }
    }
  }
  const cases = NAMES.flatMap((name) => SIZES.map((size) => [name, ...size]));

  it.each(cases)("%s.%s by a register, modulo 64", (name, size, bits) => {
    const cpu = load(`${name}.${size} d0,d1`);
    for (const count of [0, 1, 7, bits - 1, bits, bits + 1, bits + 2, 32, 33, 34, 63, 64, 65])
      check(cpu, name, bits, count);
  });

  it.each(cases)("%s.%s by a constant", (name, size, bits) => {
    for (const count of [1, 7, 8]) check(load(`${name}.${size} #${count},d1`), name, bits, count);
  });

  it.each(NAMES)("%s of a word in memory", (name) => {
    check(
      load(`movem.w d1,${DATA}; ${name} ${DATA}; movem.w ${DATA},a0; move ccr,d2; move.w a0,d1; move d2,ccr`),
      name,
      16,
      1,
    );
  });

  it("never overflows on ColdFire", () => {
    for (const count of [1, 2, 32])
      check(load("asl.l d0,d1", { model: "coldfire" }), "asl", 32, count, { V: false });
  });
});
