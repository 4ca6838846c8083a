/** The extended format (MC68881 manual, 3.2.3). */

import { bitLength, type Exact, significandAt } from "@rtems/softfloat/internal";
import { ConditionCode } from "../control.ts";

/** Unlike the x87's, an exponent field of 0 is an ordinary one: with the integer bit it means 2^-16383. */
export interface Extended {
  readonly signExponent: number;
  /** Unsigned. Bit 63 is the integer bit. */
  readonly significand: bigint;
}

/** The twelve bytes of an extended or packed number in memory, as unsigned long words. */
export type Longs = readonly [number, number, number];

export const SIGN = 0x8000;
export const BIAS = 0x3fff;
/** The mask of the exponent field, and its value in infinities and NaNs. */
export const EXPONENT = 0x7fff;
export const INTEGER_BIT = 1n << 63n;
export const FRACTION = INTEGER_BIT - 1n;
const QUIET_BIT = 1n << 62n;

export const DEFAULT_NAN: Extended = { signExponent: EXPONENT, significand: INTEGER_BIT | FRACTION };
export const ONE: Extended = { signExponent: BIAS, significand: INTEGER_BIT };

export const zero = (negative: boolean): Extended => ({ signExponent: negative ? SIGN : 0, significand: 0n });

export const infinity = (negative: boolean): Extended => ({
  signExponent: (negative ? SIGN : 0) | EXPONENT,
  significand: 0n,
});

export const isNegative = (x: Extended): boolean => (x.signExponent & SIGN) !== 0;
export const isFiniteNumber = (x: Extended): boolean => (x.signExponent & EXPONENT) !== EXPONENT;
export const isZero = (x: Extended): boolean => x.significand === 0n && isFiniteNumber(x);
export const isInfinite = (x: Extended): boolean => !isFiniteNumber(x) && (x.significand & FRACTION) === 0n;
export const isNotANumber = (x: Extended): boolean => !isFiniteNumber(x) && (x.significand & FRACTION) !== 0n;
export const isSignaling = (x: Extended): boolean => isNotANumber(x) && (x.significand & QUIET_BIT) === 0n;

/** A denormalized or an unnormalized number, other than zero. */
export const lacksIntegerBit = (x: Extended): boolean =>
  isFiniteNumber(x) && x.significand !== 0n && x.significand < INTEGER_BIT;

export const quieted = (x: Extended): Extended => ({ ...x, significand: x.significand | QUIET_BIT });

export const withSign = (x: Extended, negative: boolean): Extended => ({
  signExponent: (x.signExponent & EXPONENT) | (negative ? SIGN : 0),
  significand: x.significand,
});

/** Of a finite number. */
export const toExact = (x: Extended): Exact => ({
  negative: isNegative(x),
  significand: x.significand,
  exponent: (x.signExponent & EXPONENT) - BIAS - 63,
});

export const exactInteger = (n: bigint): Exact => ({
  negative: n < 0n,
  significand: n < 0n ? -n : n,
  exponent: 0,
});

/** The power of two of the leading bit of a number that is not zero. */
export const magnitudeOf = (x: Exact): number => x.exponent + bitLength(x.significand) - 1;

/** Of a number that the format can hold. */
export function fromExact(x: Exact): Extended {
  if (x.significand === 0n) return zero(x.negative);
  const magnitude = Math.max(magnitudeOf(x), -BIAS);
  return {
    signExponent: (x.negative ? SIGN : 0) | (magnitude + BIAS),
    significand: x.significand << BigInt(x.exponent - magnitude + 63),
  };
}

/** The top 64 bits of a number that is not zero, with a biased exponent that may lie outside the field. */
export function normalized(x: Exact): Exact {
  const magnitude = magnitudeOf(x);
  return { negative: x.negative, significand: significandAt(x, magnitude - 63), exponent: magnitude + BIAS };
}

/** Keeps as much of a biased exponent as the field holds. */
export const withExponent = ({ negative, significand }: Exact, biased: number): Extended => ({
  signExponent: (negative ? SIGN : 0) | (biased & EXPONENT),
  significand,
});

export const fromLongs = ([first, high, low]: Longs): Extended => ({
  signExponent: first >>> 16,
  significand: (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0),
});

export const toLongs = ({ signExponent, significand }: Extended): Longs => [
  (signExponent << 16) >>> 0,
  Number(significand >> 32n),
  Number(BigInt.asUintN(32, significand)),
];

export function conditionCodesOf(x: Extended): number {
  const sign = isNegative(x) ? ConditionCode.negative : 0;
  if (isFiniteNumber(x)) return x.significand === 0n ? sign | ConditionCode.zero : sign;
  return sign | (isInfinite(x) ? ConditionCode.infinity : ConditionCode.nan);
}
