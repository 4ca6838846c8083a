import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { float, i32, i64, join, select } from "../src/index.ts";
import { longs, RAM, Toy, words } from "./toy.ts";

const EDGES = [
  0n,
  1n,
  -1n,
  2n,
  31n,
  32n,
  63n,
  64n,
  2n ** 31n - 1n,
  -(2n ** 31n),
  2n ** 63n - 1n,
  -(2n ** 63n),
];
const operand = fc.oneof(fc.constantFrom(...EDGES), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }));

/** Evaluates `expression` folded, interpreted and compiled, and returns the three results. */
function evaluator(type, expression) {
  const [a, b] = type === "i32" ? words : longs;
  const constant = type === "i32" ? i32 : i64;
  const output = expression(constant(1), constant(1)).type === "i32" ? words[2] : longs[2];
  const toys = ["interpreter", "compiler"].map(
    (tier) =>
      new Toy((ir, address, toy) => {
        if (address === RAM) ir.set(output, expression(ir.get(a), ir.get(b)));
        else ir.call(() => toy.halt());
      }, tier),
  );
  return (left, right) => {
    const results = toys.map((toy) => {
      toy.registers.set(a, left);
      toy.registers.set(b, right);
      toy.engine.moveTo(RAM, 0);
      return toy.run(1000).registers.get(output);
    });
    expect(toys[1].compiledShare).toBe(0.5);
    return [expression(constant(left), constant(right)).raw, ...results];
  };
}

describe.each([
  ["i32", 32],
  ["i64", 64],
])("%s", (type, width) => {
  const u = (value) => BigInt.asUintN(width, value);
  const count = (value) => value & BigInt(width - 1);
  const digits = (value) => u(value).toString(2).padStart(width, "0");
  const reference = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => (b ? a / b : 0n),
    divideUnsigned: (a, b) => (b ? u(a) / u(b) : 0n),
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    not: (a) => ~a,
    shiftLeft: (a, b) => a << count(b),
    shiftRight: (a, b) => u(a) >> count(b),
    shiftRightSigned: (a, b) => a >> count(b),
    leadingZeros: (a) => digits(a).match(/^0*/)[0].length,
    ones: (a) => digits(a).split("1").length - 1,
    trailingZeros: (a) => digits(a).match(/0*$/)[0].length,
    equals: (a, b) => a === b,
    differs: (a, b) => a !== b,
    less: (a, b) => a < b,
    atMost: (a, b) => a <= b,
    below: (a, b) => u(a) < u(b),
    notAbove: (a, b) => u(a) <= u(b),
  };

  test.each(Object.keys(reference))("%s is right when folded, interpreted and compiled", (name) => {
    const evaluate = evaluator(type, (a, b) => a[name](b));
    const raw = (value) => (type === "i32" ? Number(value) : value);
    const check = (x, y) => {
      const [a, b] = [BigInt.asIntN(width, x), BigInt.asIntN(width, y)];
      const expected = BigInt.asIntN(width, BigInt(reference[name](a, b)));
      expect(evaluate(raw(a), raw(b)).map(BigInt)).toEqual([expected, expected, expected]);
    };
    for (const a of EDGES) for (const b of EDGES) check(a, b);
    fc.assert(fc.property(operand, operand, check), { seed: 1, numRuns: 50 });
  });

  const view = new DataView(new ArrayBuffer(8));
  const bitsOf = (value, as = type) => {
    view[as === "i32" ? "setFloat32" : "setFloat64"](0, value);
    return as === "i32" ? view.getInt32(0) : view.getBigInt64(0);
  };
  const floats = type === "i32" ? fc.float({ noNaN: true }) : fc.double({ noNaN: true });
  const other = type === "i32" ? "i64" : "i32";
  const floatReference = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => a / b,
    squareRoot: Math.sqrt,
    equals: (a, b) => BigInt(a === b),
    less: (a, b) => BigInt(a < b),
    toInteger: (a) => BigInt(Math.trunc(Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, a)))),
    [type === "i32" ? "widen" : "narrow"]: (a) => BigInt(bitsOf(a, other)),
  };

  test.each(Object.keys(floatReference))("float %s gives the host's result in every tier", (name) => {
    const evaluate = evaluator(type, float[name]);
    const check = (a, b) => {
      const value = floatReference[name](a, b);
      fc.pre(!Number.isNaN(value));
      const expected = BigInt(typeof value === "bigint" ? value : bitsOf(value));
      expect(evaluate(bitsOf(a), bitsOf(b)).map(BigInt)).toEqual([expected, expected, expected]);
    };
    fc.assert(fc.property(floats, floats, check), { seed: 2, numRuns: 100 });
  });
});

test.each([
  ["signExtendByte", (a) => a.signExtendByte(), -0x80],
  ["signExtendHalf", (a) => a.signExtendHalf(), 0x7f80],
  ["signExtend", (a) => a.signExtend(), -0x7fff_8080n],
  ["zeroExtend", (a) => a.zeroExtend(), 0x8000_7f80n],
  ["bits", (a) => a.bits(4, 8), 0xf8],
  ["join and high", (a, b) => join(b, a).high(), 3],
  ["join and low", (a, b) => join(b, a).low(), 0x8000_7f80 | 0],
  ["select of leaves", (a, b) => select(a, b, 7), 3],
  ["select of expressions", (a, b) => select(a.equals(b), a.add(b), b.add(b)), 6],
  ["fromInteger", (_, b) => float.fromInteger("i64", b), 0x4008_0000_0000_0000n],
])("%s", (_, expression, expected) => {
  expect(evaluator("i32", expression)(0x8000_7f80 | 0, 3)).toEqual([expected, expected, expected]);
});
