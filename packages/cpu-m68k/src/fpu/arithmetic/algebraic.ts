/**
 * The operations whose results are exact before rounding, after the operation tables of the MC68881
 * manual (4.6). None is given a NaN.
 */

import {
  type Exact,
  squareRoot as exactRoot,
  product,
  quotient,
  roundToExponent,
  signedSignificand,
  significandAt,
  sum,
} from "@rtems/softfloat/internal";
import { Exception } from "../control.ts";
import { type Calculation, SINGLE } from "./calculation.ts";
import {
  BIAS,
  type Extended,
  exactInteger,
  fromExact,
  infinity,
  isInfinite,
  isNegative,
  isZero,
  magnitudeOf,
  ONE,
  toExact,
  withSign,
  zero,
} from "./extended.ts";

export type Operator = (unit: Calculation, source: Extended, destination: Extended) => Extended;

/** Enough for the guard and round bits that a 68040's underflow handler is shown. */
const QUOTIENT_BITS = 66;

const opposite = (x: Extended): Extended => withSign(x, !isNegative(x));
const signsDiffer = (x: Extended, y: Extended): boolean => isNegative(x) !== isNegative(y);

export const move = (unit: Calculation, x: Extended): Extended =>
  isInfinite(x) ? infinity(isNegative(x)) : unit.round(toExact(x));

export const absolute: Operator = (unit, x) => move(unit, withSign(x, false));
export const negate: Operator = (unit, x) => move(unit, opposite(x));

export const add: Operator = (unit, x, y) => {
  if (isInfinite(x)) return isInfinite(y) && signsDiffer(x, y) ? unit.operandError() : move(unit, x);
  if (isInfinite(y)) return move(unit, y);
  if (isZero(x) !== isZero(y)) return move(unit, isZero(x) ? y : x);
  const total = sum(toExact(x), toExact(y));
  return total.significand === 0n && signsDiffer(x, y) ? zero(unit.rounding === "down") : unit.round(total);
};

export const subtract: Operator = (unit, x, y) => add(unit, opposite(x), y);

const multiplying =
  (factor: (x: Extended) => Exact): Operator =>
  (unit, x, y) => {
    if (!isInfinite(x) && !isInfinite(y)) return unit.round(product(factor(x), factor(y)));
    return isZero(x) || isZero(y) ? unit.operandError() : infinity(signsDiffer(x, y));
  };

function truncatedToSingle(x: Extended): Exact {
  const value = toExact(x);
  return isZero(x) ? value : roundToExponent(value, magnitudeOf(value) - SINGLE.bits + 1, "towardZero");
}

export const multiply = multiplying(toExact);
export const multiplySingles = multiplying(truncatedToSingle);

export const divide: Operator = (unit, divisor, dividend) => {
  const negative = signsDiffer(divisor, dividend);
  if (isInfinite(dividend)) return isInfinite(divisor) ? unit.operandError() : infinity(negative);
  if (isInfinite(divisor)) return zero(negative);
  if (isZero(divisor)) return isZero(dividend) ? unit.operandError() : unit.pole(negative);
  return unit.round(quotient(toExact(dividend), toExact(divisor), QUOTIENT_BITS));
};

export const squareRoot: Operator = (unit, x) => {
  if (isNegative(x) && !isZero(x)) return unit.operandError();
  return isZero(x) || isInfinite(x) ? move(unit, x) : unit.round(exactRoot(toExact(x), QUOTIENT_BITS));
};

/** The quotient byte holds the sign and the lowest seven bits of the quotient (2.3.2). */
const remainderOf =
  (quotientRounding: "towardZero" | "nearestEven"): Operator =>
  (unit, divisor, dividend) => {
    if (isInfinite(dividend) || isZero(divisor)) return unit.operandError();
    unit.quotient = signsDiffer(divisor, dividend) ? 0x80 : 0;
    if (isInfinite(divisor)) return move(unit, dividend);
    const x = toExact(dividend);
    const y = toExact(divisor);
    const exponent = Math.min(x.exponent, y.exponent);
    const numerator = significandAt(x, exponent);
    const modulus = significandAt(y, exponent);
    const whole = numerator / modulus;
    const rest = numerator - whole * modulus;
    const overshoots = quotientRounding === "nearestEven" && 2n * rest + (whole & 1n) > modulus;
    unit.quotient |= Number((overshoots ? whole + 1n : whole) & 0x7fn);
    const significand = overshoots ? modulus - rest : rest;
    return unit.round({ negative: x.negative !== overshoots, significand, exponent });
  };

export const modulo = remainderOf("towardZero");
export const remainder = remainderOf("nearestEven");

/** Scaling by more than this overflows or underflows every number, beyond what an exceptional operand shows. */
const LARGEST_SCALE = 0x20000;

export const scale: Operator = (unit, count, x) => {
  if (isInfinite(count)) return unit.operandError();
  if (isInfinite(x)) return move(unit, x);
  const places = Math.min(Number(significandAt(toExact(count), 0)), LARGEST_SCALE);
  const value = toExact(x);
  return unit.round({ ...value, exponent: value.exponent + (isNegative(count) ? -places : places) });
};

/** The rounding precision does not apply to this, nor to the two that follow. */
const integerPart =
  (truncates: boolean): Operator =>
  (unit, x) => {
    if (isInfinite(x)) return move(unit, x);
    const value = toExact(x);
    const rounded = roundToExponent(
      value,
      Math.max(value.exponent, 0),
      truncates ? "towardZero" : unit.rounding,
    );
    if (rounded.inexact) unit.raise(Exception.inex2);
    return fromExact(rounded);
  };

export const roundToInteger = integerPart(false);
export const truncateToInteger = integerPart(true);

const part =
  (extract: (value: Exact) => Exact): Operator =>
  (unit, x) => {
    if (isInfinite(x)) return unit.operandError();
    return isZero(x) ? move(unit, x) : fromExact(extract(toExact(x)));
  };

export const getExponent = part((value) => exactInteger(BigInt(magnitudeOf(value))));
export const getMantissa = part((value) => ({ ...value, exponent: value.exponent - magnitudeOf(value) }));

/** Orders an infinity above every finite number. */
const comparable = (x: Extended): Exact =>
  isInfinite(x) ? { negative: isNegative(x), significand: 1n, exponent: BIAS + 1 } : toExact(x);

/** A number with the condition codes of the comparison. Equal zeros or infinities keep the destination's sign. */
export const compare: Operator = (_, source, destination) => {
  const difference = signedSignificand(sum(comparable(destination), comparable(opposite(source))));
  if (difference !== 0n) return withSign(ONE, difference < 0n);
  return zero(isNegative(destination) && (isZero(destination) || isInfinite(destination)));
};
