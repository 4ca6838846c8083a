/** Packed decimal real (MC68881 manual, 3.3), converted with one rounding. */

import { type Exact, quotient, roundToExponent } from "@rtems/softfloat/internal";
import { Exception } from "../control.ts";
import { Calculation, EXTENDED } from "./calculation.ts";
import {
  type Extended,
  exactInteger,
  fromLongs,
  isFiniteNumber,
  isNegative,
  isZero,
  type Longs,
  magnitudeOf,
  toExact,
  toLongs,
  zero,
} from "./extended.ts";

const DIGITS = 17;
const MANTISSA_SIGN = 0x8000_0000;
const EXPONENT_SIGN = 0x4000_0000;
const LARGEST_EXPONENT = 999;

/** A digit above 9 is not detected, and counts at its value. */
function fromDigits(digits: bigint): bigint {
  return digits === 0n ? 0n : 10n * fromDigits(digits >> 4n) + (digits & 15n);
}

const toDigits = (n: bigint | number): bigint => BigInt(`0x${n}`);

/** x × 10^tens, to more bits than an extended number or 18 digits need. */
function timesPowerOfTen(x: Exact, tens: number): Exact {
  const power = 10n ** BigInt(Math.abs(tens));
  return tens >= 0 ? { ...x, significand: x.significand * power } : quotient(x, exactInteger(power), 80);
}

/** Rounds to extended precision whatever the FPCR says. An infinity or a NaN is already in that format. */
export function fromPacked(unit: Calculation, longs: Longs): Extended {
  const image = fromLongs(longs);
  if (!isFiniteNumber(image)) return image;
  const negative = isNegative(image);
  const significand = fromDigits((BigInt(longs[0] & 15) << 64n) | image.significand);
  if (significand === 0n) return zero(negative);
  const size = Number(fromDigits(BigInt(image.signExponent & 0xfff)));
  const tens = (longs[0] & EXPONENT_SIGN ? -size : size) - (DIGITS - 1);

  const conversion = new Calculation(unit.fpcr);
  conversion.precision = EXTENDED;
  const result = conversion.round(timesPowerOfTen({ negative, significand, exponent: 0 }, tens));
  if (conversion.exceptions !== 0) unit.raise(Exception.inex1);
  return result;
}

/** The power of ten of the leading digit. */
function decimalMagnitude(x: Exact): number {
  const estimate = Math.floor((magnitudeOf(x) + 1) * Math.log10(2));
  return magnitudeOf(timesPowerOfTen(x, -estimate)) < 0 ? estimate - 1 : estimate;
}

/**
 * A k-factor above zero is the number of significant digits. Any other is minus the number of digits
 * after the decimal point. Only its lowest seven bits count.
 */
export function toPacked(unit: Calculation, x: Extended, kFactor: number): Longs {
  if (!isFiniteNumber(x)) return toLongs(x);
  if (isZero(x)) return toLongs(zero(isNegative(x)));
  const k = (kFactor << 25) >> 25;
  const value = toExact(x);
  const leading = k > 0 ? decimalMagnitude(value) : Math.max(decimalMagnitude(value), k);
  const length = Math.min(k > 0 ? k : leading + 1 - k, DIGITS);
  const rounded = roundToExponent(timesPowerOfTen(value, length - 1 - leading), 0, unit.rounding);

  const digits = rounded.significand.toString();
  // Rounding 9.99 up adds a digit.
  const tens = leading + digits.length - length;
  const mantissa = BigInt(`0x${digits.padEnd(DIGITS, "0").slice(0, DIGITS)}`);
  // Motorola's packages, which follow the 68882, give a mantissa that rounds to zero an exponent of 1.
  const exponent = Number(toDigits(mantissa === 0n ? 1 : Math.abs(tens)));
  if (rounded.inexact) unit.raise(Exception.inex2);
  if (k > DIGITS || Math.abs(tens) > LARGEST_EXPONENT) unit.raise(Exception.operr);

  const signs = (value.negative ? MANTISSA_SIGN : 0) | (tens < 0 ? EXPONENT_SIGN : 0);
  const first = signs | ((exponent & 0xfff) << 16) | (exponent & 0xf000) | Number(mantissa >> 64n);
  return [first >>> 0, Number(BigInt.asUintN(32, mantissa >> 32n)), Number(BigInt.asUintN(32, mantissa))];
}
