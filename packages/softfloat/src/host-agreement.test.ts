import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  binary32,
  binary64,
  binary128,
  classify,
  extended80,
  Flag,
  FloatUnit,
  type Format,
} from "./index.ts";

const runs = { seed: 754, numRuns: 2000 };
const view = new DataView(new ArrayBuffer(8));

function toBits(format: Format, value: number): bigint {
  if (format === binary32) view.setFloat32(0, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0) >> BigInt(64 - format.width);
}

function toNumber(format: Format, bits: bigint): number {
  view.setBigUint64(0, bits << BigInt(64 - format.width));
  return format === binary32 ? view.getFloat32(0) : view.getFloat64(0);
}

function createUnit(): FloatUnit {
  return new FloatUnit({
    tininess: "afterRounding",
    defaultNaN: (format) => (1n << BigInt(format.width)) - 1n,
    pickNaN: (format, operands) => operands.find((a) => classify(format, a).endsWith("NaN")) as bigint,
  });
}

const arithmetic = [
  ["add", (a: number, b: number): number => a + b],
  ["subtract", (a: number, b: number): number => a - b],
  ["multiply", (a: number, b: number): number => a * b],
  ["divide", (a: number, b: number): number => a / b],
] as const;

// Uniform values seldom lie close enough to cancel or to round in an interesting way.
const double = fc.oneof(fc.double(), fc.double({ min: 0.25, max: 4 }), fc.double({ min: -4, max: -0.25 }));
const float = fc.oneof(fc.float(), double.map(Math.fround));

// A double has over twice a float's precision, so rounding a float operation through one is harmless.
describe.each([
  ["binary32", binary32, float, Math.fround],
  ["binary64", binary64, double, (value: number): number => value],
] as const)("%s agrees with the host", (_, format, value, narrow) => {
  const unit = createUnit();
  const bits = (number: number): bigint => toBits(format, number);
  const forAll = (check: (a: number, b: number) => void): void =>
    fc.assert(
      fc.property(value, value, (a, b) => {
        check(a, b);
      }),
      runs,
    );

  test.each(arithmetic)("%s", (operation, host) => {
    forAll((a, b) =>
      expect(toNumber(format, unit[operation](format, bits(a), bits(b)))).toBe(narrow(host(a, b))),
    );
  });

  test("squareRoot", () => {
    forAll((a) => expect(toNumber(format, unit.squareRoot(format, bits(a)))).toBe(narrow(Math.sqrt(a))));
  });

  test("compare", () => {
    forAll((a, b) => {
      const order = a < b ? "less" : a > b ? "greater" : a === b ? "equal" : "unordered";
      expect(unit.compare(format, bits(a), bits(b), "quiet")).toBe(order);
    });
  });

  test.each([
    ["towardZero", Math.trunc],
    ["up", Math.ceil],
    ["down", Math.floor],
  ] as const)("roundToIntegral %s", (rounding, host) => {
    const directed = createUnit();
    directed.rounding = rounding;
    forAll((a) => expect(toNumber(format, directed.roundToIntegral(format, bits(a)))).toBe(host(a)));
  });
});

test("narrowing agrees with the host", () => {
  const unit = createUnit();
  const property = fc.property(double, (a) => {
    expect(toNumber(binary32, unit.convert(binary64, binary32, toBits(binary64, a)))).toBe(Math.fround(a));
  });
  fc.assert(property, runs);
});

test("integers convert as on the host, and come back whole from extended80", () => {
  const unit = createUnit();
  const property = fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (n) => {
    expect(toNumber(binary64, unit.fromInteger(binary64, n))).toBe(Number(n));
    expect(unit.toInteger(extended80, unit.fromInteger(extended80, n), 64)).toBe(n);
  });
  fc.assert(property, runs);
});

describe.each([
  ["extended80", extended80, binary32, float, Math.fround],
  ["binary128", binary128, binary64, double, (value: number): number => value],
] as const)("%s", (_, wide, format, value, narrow) => {
  test.each(arithmetic)(
    "%s, narrowed to under half its precision, agrees with the host",
    (operation, host) => {
      const unit = createUnit();
      const widen = (number: number): bigint => unit.convert(format, wide, toBits(format, number));
      const property = fc.property(value, value, (a, b) => {
        const result = unit.convert(wide, format, unit[operation](wide, widen(a), widen(b)));
        expect(toNumber(format, result)).toBe(narrow(host(a, b)));
      });
      fc.assert(property, runs);
    },
  );
});

test.each(arithmetic)(
  "%s rounded down and up brackets the host, and is inexact if they differ",
  (operation, host) => {
    const property = fc.property(double, double, (a, b) => {
      fc.pre(!Number.isNaN(host(a, b)));
      const unit = createUnit();
      const rounded = (rounding: "down" | "up"): number => {
        unit.rounding = rounding;
        return toNumber(binary64, unit[operation](binary64, toBits(binary64, a), toBits(binary64, b)));
      };
      const [below, above] = [rounded("down"), rounded("up")];
      expect(below).toBeLessThanOrEqual(above);
      expect([below, above]).toContain(host(a, b));
      expect((unit.flags & Flag.inexact) !== 0).toBe(below !== above);
    });
    fc.assert(property, runs);
  },
);
