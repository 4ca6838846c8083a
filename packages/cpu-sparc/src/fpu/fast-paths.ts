/**
 * FPops on the host's FPU. Each does the cases in which the host's result is certain to be SPARC's
 * and no flag that matters changes, and calls `software` for the rest.
 */

import { float, type I32, i32, type Operand, select, type Type, type Value } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { state } from "../state.ts";
import { type FpopInstance, LastFpop } from "./fpu.ts";
import { FpuMode } from "./gate.ts";
import { Fcc, type Fpop, type Kind } from "./operations.ts";

const PRECISION: Record<Type, number> = { i32: 24, i64: 53 };
const EXPONENT_BITS: Record<Type, number> = { i32: 8, i64: 11 };

const lowWord = (value: Value): I32 =>
  value.type === "i32" ? (value as I32) : (value as Value<"i64">).low();
const widened = (value: Value): Value<"i64"> =>
  value.type === "i64" ? (value as Value<"i64">) : (value as I32).zeroExtend();
const both = (first: I32, second: I32): I32 => select(first, second, 0);
const either = (first: I32, second: I32): I32 => select(first, i32(1), second);

const exponentOf = (value: Value): I32 =>
  lowWord(value.bits(PRECISION[value.type] - 1, EXPONENT_BITS[value.type]));
const isZero = (value: Value): I32 => value.shiftLeft(1).equals(0);

/** Finite and at least twice the smallest normal number, so that it was not tiny before rounding either. */
const isOrdinary = (value: Value): I32 =>
  exponentOf(value)
    .subtract(2)
    .below(2 ** EXPONENT_BITS[value.type] - 3);

/** At most this many bits of the significand are in use. */
function significantBits(value: Value): I32 {
  const precision = PRECISION[value.type];
  return i32(precision).subtract(lowWord(value.or(2 ** (precision - 1)).trailingZeros()));
}

/** True only if `a * b` fits the precision; a few products that fit are missed. */
function productFits(a: Value, b: Value): I32 {
  const [left, right] = [significantBits(a), significantBits(b)];
  return left.add(right).atMost(PRECISION[a.type]).or(left.equals(1)).or(right.equals(1));
}

interface Outcome {
  /** Whether the result raises nothing but, perhaps, inexact. */
  readonly isSafe: I32;
  /** For a safe result, true only if it is exact. Left out if it always is. */
  readonly isExact?: I32;
}

type FastPath = (
  a: Value,
  b: Value,
  to: Type,
  hold: (value: Value) => Value,
) => Outcome & { readonly result: Value };

/** Subtracting the larger operand from a rounded sum is exact, so one of these differs if the sum was not. */
const sumIsExact = (a: Value, b: Value, sum: Value): I32 =>
  float.equals(float.subtract(sum, a), b).and(float.equals(float.subtract(sum, b), a));

const quotientIsExact = (a: Value, b: Value, quotient: Value): I32 =>
  either(
    isZero(a),
    isOrdinary(a)
      .and(productFits(quotient, b))
      .and(float.equals(float.multiply(quotient, b), a)),
  );

const ARITHMETIC: Readonly<Record<string, FastPath>> = {
  add(a, b, _, hold) {
    const result = hold(float.add(a, b));
    return { result, isSafe: either(isOrdinary(result), isZero(result)), isExact: sumIsExact(a, b, result) };
  },
  sub(a, b, _, hold) {
    const result = hold(float.subtract(a, b));
    const negated = b.xor(1n << (b.type === "i32" ? 31n : 63n));
    return {
      result,
      isSafe: either(isOrdinary(result), isZero(result)),
      isExact: sumIsExact(a, negated, result),
    };
  },
  mul(a, b, to, hold) {
    const isWidening = a.type !== to;
    const result = hold(
      isWidening ? float.multiply(float.widen(a as I32), float.widen(b as I32)) : float.multiply(a, b),
    );
    const isSafe = either(isOrdinary(result), isZero(result).and(isZero(a).or(isZero(b))));
    return isWidening ? { result, isSafe } : { result, isSafe, isExact: productFits(a, b) };
  },
  div(a, b, _, hold) {
    const result = hold(float.divide(a, b));
    const isSafe = either(isOrdinary(result), isZero(result).and(isZero(a)));
    return { result, isSafe, isExact: quotientIsExact(a, b, result) };
  },
  sqrt(_, b, __, hold) {
    const result = hold(float.squareRoot(b));
    return {
      result,
      isSafe: either(isOrdinary(result), isZero(b)),
      isExact: quotientIsExact(b, result, result),
    };
  },
};

function convert({ from, to }: Fpop, b: Value, hold: (value: Value) => Value): ReturnType<FastPath> {
  if (from === "i") {
    const result = hold(float.fromInteger(typeOf(to), b as I32));
    if (to === "d") return { result, isSafe: i32(1) };
    return {
      result,
      isSafe: i32(1),
      isExact: float.equals(float.widen(result as I32), float.fromInteger("i64", b as I32)),
    };
  }
  if (to === "i") {
    const result = hold(float.toInteger(b));
    const bias = 2 ** (EXPONENT_BITS[b.type] - 1) - 1;
    const isExact = float.equals(float.fromInteger(b.type, result as I32), b);
    return { result, isSafe: exponentOf(b).less(bias + 31), isExact };
  }
  if (to === "d") return { result: hold(float.widen(b as I32)), isSafe: float.equals(b, b) };
  const result = hold(float.narrow(b as Value<"i64">));
  return {
    result,
    isSafe: either(isOrdinary(result), isZero(b)),
    isExact: float.widen(result as I32).equals(b as Operand<"i64">),
  };
}

const typeOf = (kind: Kind): Type => (kind === "d" ? "i64" : "i32");

/** For an implemented FPop without quad operands, once the FPU is known to be ready. */
export function runOnHostFpu(
  cpu: Emitter,
  operation: Fpop,
  { rd, rs1, rs2 }: FpopInstance,
  software: () => void,
): void {
  const { ir } = cpu;
  const { action, from, to } = operation;
  const read = (number: number): Value => ir.hold(from === "d" ? cpu.double(number) : cpu.single(number));
  const b = read(rs2);

  if (action === "mov" || action === "neg" || action === "abs") {
    const sign = 1 << 31;
    cpu.setSingle(rd, { mov: b, neg: b.xor(sign), abs: b.and(~sign) }[action] as I32);
    ir.set(state.lastFpop, LastFpop.exact);
    return;
  }

  const isUnary = action === "convert" || action === "sqrt";
  const a = isUnary ? b : read(rs1);
  if (action === "cmp" || action === "cmpe") {
    const unlessLess = select(
      float.less(b, a),
      i32(Fcc.greater),
      select(float.equals(a, b), i32(Fcc.equal), Fcc.unordered),
    );
    const fcc = ir.hold(select(float.less(a, b), i32(Fcc.less), unlessLess));
    cpu.when(fcc.equals(Fcc.unordered), software);
    ir.set(state.fcc, fcc);
    ir.set(state.lastFpop, LastFpop.exact);
    return;
  }

  const hold = (value: Value): Value => ir.hold(value);
  const { result, isSafe, isExact } =
    ARITHMETIC[action]?.(a, b, typeOf(to), hold) ?? convert(operation, b, hold);
  cpu.when(isSafe.equals(0), software);
  if (isExact === undefined) {
    ir.set(state.lastFpop, LastFpop.exact);
  } else {
    const mode = ir.get(state.fpuMode);
    cpu.when(
      both(mode.differs(FpuMode.hardware), both(mode.equals(FpuMode.exactOnly), isExact).equals(0)),
      software,
    );
    ir.set(state.lastFpop, operation.opf);
    if (!isUnary) ir.set(state.lastFpopLeft, widened(a));
    ir.set(state.lastFpopRight, widened(b));
  }
  if (to === "d") cpu.setDouble(rd, result as Value<"i64">);
  else cpu.setSingle(rd, result as I32);
}
