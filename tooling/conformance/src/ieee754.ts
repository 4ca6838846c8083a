import { classify, FloatUnit, type Format } from "@rtems/softfloat";
import { acceptsResult, readVectors, type Vector } from "./ieee754-vectors.ts";
import type { SuiteResult } from "./suite.ts";

/** Runs IBM's binary32 vectors on `@rtems/softfloat`, checking each result and all five flags. */
export function runIeee754(options: { dataDirectory: string; quick: boolean }): SuiteResult {
  const suite: SuiteResult = { passed: 0, failures: [], skipped: new Map() };
  for (const vector of readVectors(options)) {
    if (vector.defect) {
      suite.skipped.set(vector.defect, (suite.skipped.get(vector.defect) ?? 0) + 1);
      continue;
    }
    const unit = createUnit(vector);
    const result = evaluate(unit, vector);
    if (acceptsResult(vector, result) && unit.flags === vector.flags) {
      suite.passed++;
    } else {
      const shown = typeof result === "bigint" ? `0x${result.toString(16)}` : result;
      suite.failures.push(`${vector.place}: ${vector.text}: got ${shown} with flags ${unit.flags}`);
    }
  }
  return suite;
}

function createUnit({ rounding, trapped }: Vector): FloatUnit {
  const unit = new FloatUnit({
    tininess: "beforeRounding",
    defaultNaN: (format) => signBit(format) - 1n,
    pickNaN: (format, operands) => operands.find((bits) => isNotANumber(format, bits)) as bigint,
  });
  unit.rounding = rounding;
  unit.trapped = trapped;
  return unit;
}

function evaluate(unit: FloatUnit, { operation, format, resultFormat, operands }: Vector): bigint | boolean {
  const [a = 0n, b = 0n, c = 0n] = operands;
  switch (operation) {
    case "add":
    case "subtract":
    case "multiply":
    case "divide":
      return unit[operation](format, a, b);
    case "fusedMultiplyAdd":
      return unit.fusedMultiplyAdd(format, a, b, c);
    case "squareRoot":
      return unit.squareRoot(format, a);
    case "convert":
      return unit.convert(format, resultFormat, a);
    case "minNum":
      return select(unit, format, a, b, "less");
    case "maxNum":
      return select(unit, format, a, b, "greater");
    case "minNumMag":
      return selectByMagnitude(unit, format, a, b, "less");
    case "maxNumMag":
      return selectByMagnitude(unit, format, a, b, "greater");
    case "copy":
      return a;
    case "negate":
      return a ^ signBit(format);
    case "abs":
      return magnitude(format, a);
    case "isSignMinus":
      return a >= signBit(format);
    case "isZero":
      return classify(format, a) === "zero";
    case "isSubnormal":
      return classify(format, a) === "subnormal";
    case "isNormal":
      return classify(format, a) === "normal";
    case "isFinite":
      return classify(format, a) !== "infinity" && !isNotANumber(format, a);
    case "isInfinite":
      return classify(format, a) === "infinity";
    case "isNaN":
      return isNotANumber(format, a);
    case "isSignaling":
      return classify(format, a) === "signalingNaN";
  }
}

type Side = "less" | "greater";

/** minNum and maxNum (IEEE 754-2008, 5.3.1). No guest has them, but they put `compare` to the test. */
function select(unit: FloatUnit, format: Format, a: bigint, b: bigint, side: Side): bigint {
  const order = unit.compare(format, a, b, "quiet");
  if (order === "unordered") {
    if (unit.flags !== 0) return unit.add(format, a, b);
    return isNotANumber(format, a) ? b : a;
  }
  // Only zeros are equal and yet differ. The suite puts -0 below +0.
  if (order === "equal") return side === "less" ? a | b : a & b;
  return order === side ? a : b;
}

function selectByMagnitude(unit: FloatUnit, format: Format, a: bigint, b: bigint, side: Side): bigint {
  const order = unit.compare(format, magnitude(format, a), magnitude(format, b), "quiet");
  if (order === "equal" || order === "unordered") return select(unit, format, a, b, side);
  return order === side ? a : b;
}

function signBit(format: Format): bigint {
  return 1n << BigInt(format.width - 1);
}

function magnitude(format: Format, bits: bigint): bigint {
  return bits & (signBit(format) - 1n);
}

function isNotANumber(format: Format, bits: bigint): boolean {
  return classify(format, bits).endsWith("NaN");
}
