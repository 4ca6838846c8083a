import { describe, expect, test } from "vitest";
import {
  binary32,
  binary64,
  binary128,
  classify,
  extended80,
  Flag,
  FloatUnit,
  type Rounding,
} from "./index.ts";

const { inexact, divideByZero, underflow, overflow, invalid } = Flag;

const sign = 0x8000_0000n;
const half = 0x3f00_0000n;
const one = 0x3f80_0000n;
const two = 0x4000_0000n;
const three = 0x4040_0000n;
const largest = 0x7f7f_ffffn;
const smallestNormal = 0x0080_0000n;
const infinity = 0x7f80_0000n;
const quietNaN = 0x7fc0_0001n;
const signalingNaN = 0xff80_0002n;
const defaultNaN = 0x7fff_ffffn;

interface Modes {
  rounding?: Rounding;
  trapped?: number;
  tininess?: "beforeRounding" | "afterRounding";
}

/** The result and the flags of one operation on a new unit, which picks the last NaN. */
function run<T>(operation: (unit: FloatUnit) => T, modes: Modes = {}): [T, number] {
  const unit = new FloatUnit({
    tininess: modes.tininess ?? "beforeRounding",
    defaultNaN: (format) => (1n << BigInt(format.width - 1)) - 1n,
    pickNaN: (format, operands) => operands.findLast((a) => classify(format, a).endsWith("NaN")) as bigint,
  });
  unit.rounding = modes.rounding ?? "nearestEven";
  unit.trapped = modes.trapped ?? 0;
  return [operation(unit), unit.flags];
}

test.each([
  ["add", one, 0x3380_0000n, one, inexact],
  ["add", one + 1n, 0x3380_0000n, one + 2n, inexact],
  ["add", sign, sign, sign, 0],
  ["add", quietNaN, signalingNaN, 0xffc0_0002n, invalid],
  ["add", signalingNaN, quietNaN, quietNaN, invalid],
  ["subtract", one, quietNaN, quietNaN, 0],
  ["subtract", infinity, infinity, defaultNaN, invalid],
  ["multiply", 0n, infinity, defaultNaN, invalid],
  ["multiply", smallestNormal, half, 0x0040_0000n, 0],
  ["multiply", sign | 1n, half, sign, underflow | inexact],
  ["divide", one, sign, sign | infinity, divideByZero],
  ["divide", infinity, 0n, infinity, 0],
  ["divide", 0n, 0n, defaultNaN, invalid],
  ["remainder", three, two, sign | one, 0],
  ["remainder", one, two, one, 0],
  ["remainder", sign | two, one, sign, 0],
  ["remainder", largest, 1n, 0n, 0],
  ["remainder", three, infinity, three, 0],
  ["remainder", one, 0n, defaultNaN, invalid],
] as const)("%s of %s and %s", (operation, a, b, result, flags) => {
  expect(run((unit) => unit[operation](binary32, a, b))).toEqual([result, flags]);
});

describe.each([
  ["nearestEven", 0x3eaa_aaabn, 0xbeaa_aaabn, infinity, 0n, 2n],
  ["towardZero", 0x3eaa_aaaan, 0xbeaa_aaaan, largest, 0n, 1n],
  ["up", 0x3eaa_aaabn, 0xbeaa_aaaan, infinity, 0n, 2n],
  ["down", 0x3eaa_aaaan, 0xbeaa_aaabn, largest, sign, 1n],
] as const)("rounding %s", (rounding, third, minusThird, overflowed, cancelled, integer) => {
  const rounded = <T>(operation: (unit: FloatUnit) => T): [T, number] => run(operation, { rounding });

  test("a third", () => {
    expect(rounded((unit) => unit.divide(binary32, one, three))).toEqual([third, inexact]);
    expect(rounded((unit) => unit.divide(binary32, sign | one, three))).toEqual([minusThird, inexact]);
  });

  test("an overflow", () => {
    expect(rounded((unit) => unit.multiply(binary32, largest, two))).toEqual([
      overflowed,
      overflow | inexact,
    ]);
  });

  test("terms that cancel", () => {
    expect(rounded((unit) => unit.subtract(binary32, one, one))).toEqual([cancelled, 0]);
  });

  test("1.5 to an integer", () => {
    expect(rounded((unit) => unit.toInteger(binary32, 0x3fc0_0000n, 32))).toEqual([integer, inexact]);
  });
});

test("tininess matters to a result that rounds up to the smallest normal", () => {
  const multiply = (unit: FloatUnit): bigint => unit.multiply(binary32, smallestNormal - 1n, one + 1n);
  expect(run(multiply, { tininess: "beforeRounding" })).toEqual([smallestNormal, underflow | inexact]);
  expect(run(multiply, { tininess: "afterRounding" })).toEqual([smallestNormal, inexact]);
});

describe("enabled traps", () => {
  const modes = { trapped: overflow | underflow };

  test("overflow delivers the result divided by 2^192", () => {
    expect(run((unit) => unit.multiply(binary32, largest, two), modes)).toEqual([0x1fff_ffffn, overflow]);
  });

  test("underflow is raised by an exact result, and delivers it times 2^192", () => {
    const result = run((unit) => unit.multiply(binary32, smallestNormal, half), modes);
    expect(result).toEqual([0x6000_0000n, underflow]);
  });

  test("a conversion too far out of range to wrap gives the default result", () => {
    const narrow = (a: bigint): [bigint, number] => run((unit) => unit.convert(binary64, binary32, a), modes);
    expect(narrow(0x7fe0_0000_0000_0000n)).toEqual([infinity, overflow | inexact]);
    expect(narrow(1n)).toEqual([0n, underflow | inexact]);
  });
});

test("a fused multiply-add rounds once", () => {
  const fused = (a: bigint, b: bigint, c: bigint): [bigint, number] =>
    run((unit) => unit.fusedMultiplyAdd(binary32, a, b, c));
  expect(fused(one + 1n, one + 1n, sign | (one + 2n))).toEqual([0x2880_0000n, 0]);
  expect(fused(largest, two, sign | largest)).toEqual([largest, 0]);
  expect(fused(0n, infinity, quietNaN)).toEqual([quietNaN, invalid]);
  expect(fused(one, infinity, sign | infinity)).toEqual([defaultNaN, invalid]);
});

test("of the negative numbers, only zero has a square root", () => {
  expect(run((unit) => unit.squareRoot(binary32, sign))).toEqual([sign, 0]);
  expect(run((unit) => unit.squareRoot(binary32, sign | one))).toEqual([defaultNaN, invalid]);
});

test.each([
  [extended80, 0x3fff_b504_f333_f9de_6484n],
  [binary128, 0x3fff_6a09_e667_f3bc_c908_b2fb_1366_ea95n],
])("the square root of two in %j", (format, root) => {
  expect(run((unit) => unit.squareRoot(format, unit.fromInteger(format, 2n)))).toEqual([root, inexact]);
});

test("a conversion keeps a NaN's sign and the top of its payload", () => {
  const widened = run((unit) => unit.convert(binary32, extended80, signalingNaN));
  expect(widened).toEqual([0xffff_c000_0200_0000_0000n, invalid]);
  const narrowed = run((unit) => unit.convert(binary64, binary32, 0x7ff8_0000_2000_0001n));
  expect(narrowed).toEqual([quietNaN, 0]);
});

test.each([
  [0xcf00_0000n, -(2n ** 31n), 0],
  [0x4f00_0000n, 2n ** 31n - 1n, invalid],
  [sign | infinity, -(2n ** 31n), invalid],
  [quietNaN, 2n ** 31n - 1n, invalid],
  [signalingNaN, -(2n ** 31n), invalid],
])("%s to a 32-bit integer", (a, integer, flags) => {
  expect(run((unit) => unit.toInteger(binary32, a, 32))).toEqual([integer, flags]);
});

test("rounding to an integral value keeps the sign of zero", () => {
  expect(run((unit) => unit.roundToIntegral(binary32, sign | half))).toEqual([sign, inexact]);
});

test.each([
  [0n, sign, "signaling", "equal", 0],
  [infinity, infinity, "signaling", "equal", 0],
  [quietNaN, one, "quiet", "unordered", 0],
  [quietNaN, one, "signaling", "unordered", invalid],
  [one, signalingNaN, "quiet", "unordered", invalid],
] as const)("comparing %s with %s, %s", (a, b, kind, order, flags) => {
  expect(run((unit) => unit.compare(binary32, a, b, kind))).toEqual([order, flags]);
});

test("flags accumulate", () => {
  const [, flags] = run((unit) => unit.add(binary32, unit.divide(binary32, one, 0n), sign | infinity));
  expect(flags).toBe(divideByZero | invalid);
});

describe("the stored leading bit of extended80", () => {
  test.each([
    [0x0000_0000_0000_0000_0001n, "subnormal"],
    [0x0001_4000_0000_0000_0000n, "subnormal"],
    [0x0000_8000_0000_0000_0000n, "normal"],
    [0x4000_0000_0000_0000_0000n, "zero"],
    [0x7fff_0000_0000_0000_0000n, "infinity"],
    [0x7fff_8000_0000_0000_0000n, "infinity"],
    [0x7fff_8000_0000_0000_0001n, "signalingNaN"],
    [0x7fff_4000_0000_0000_0000n, "quietNaN"],
  ])("%s is %s", (bits, kind) => {
    expect(classify(extended80, bits)).toBe(kind);
  });

  test("an unnormal operand counts at face value", () => {
    const result = run((unit) => unit.add(extended80, 0x4000_4000_0000_0000_0000n, 0n));
    expect(result).toEqual([0x3fff_8000_0000_0000_0000n, 0]);
  });
});
