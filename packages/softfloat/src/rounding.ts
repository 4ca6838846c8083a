import { encode, infinity, largestFinite, zero } from "./encoding.ts";
import { type Environment, Flag, type Rounding, type Tininess } from "./environment.ts";
import { bitLength, type Exact } from "./exact.ts";
import { type Format, maxExponent, minExponent } from "./formats.ts";

export interface Rounded extends Exact {
  readonly inexact: boolean;
}

export function directedAwayFromZero(rounding: Rounding, negative: boolean): boolean {
  return rounding === (negative ? "down" : "up");
}

/** Rounds to a multiple of 2^exponent (IEEE 754-2008, 4.3). */
export function roundToExponent(value: Exact, exponent: number, rounding: Rounding): Rounded {
  const { negative } = value;
  const shift = BigInt(exponent - value.exponent);
  const kept = value.significand >> shift;
  const lost = shift > 0n ? value.significand - (kept << shift) : 0n;
  if (lost === 0n) return { negative, significand: kept, exponent, inexact: false };

  const half = 1n << (shift - 1n);
  const increments =
    rounding === "nearestEven"
      ? lost > half || (lost === half && (kept & 1n) === 1n)
      : directedAwayFromZero(rounding, negative);
  return { negative, significand: increments ? kept + 1n : kept, exponent, inexact: true };
}

/** Rounds a value whose leading bit is worth 2^magnitude, as if the exponent had no bounds. */
export function roundToPrecision(
  value: Exact,
  magnitude: number,
  precision: number,
  rounding: Rounding,
): Rounded {
  const rounded = roundToExponent(value, magnitude - precision + 1, rounding);
  const carried = rounded.significand >> BigInt(precision) !== 0n;
  if (!carried) return rounded;
  return { ...rounded, significand: rounded.significand >> 1n, exponent: rounded.exponent + 1 };
}

/** Gives the bit pattern for a result and raises its inexact, overflow and underflow flags. */
export function roundToFormat(
  format: Format,
  value: Exact,
  environment: Environment,
  tininess: Tininess,
): bigint {
  if (value.significand === 0n) return zero(format, value.negative);
  const { precision } = format;
  const { rounding, trapped } = environment;
  const smallest = minExponent(format);
  const largest = maxExponent(format);

  const magnitude = value.exponent + bitLength(value.significand) - 1;
  const rounded = roundToPrecision(value, magnitude, precision, rounding);
  const roundedMagnitude = rounded.exponent + precision - 1;
  const overflows = roundedMagnitude > largest;
  const isTiny = (tininess === "beforeRounding" ? magnitude : roundedMagnitude) < smallest;
  const exception = overflows ? Flag.overflow : isTiny ? Flag.underflow : 0;
  const inexact = rounded.inexact ? Flag.inexact : 0;

  if (exception === 0) {
    environment.flags |= inexact;
    return encode(format, rounded);
  }

  if ((trapped & exception) !== 0) {
    // IEEE 754-1985, 7.3 and 7.4: a trap handler gets the result scaled back into range. Only a
    // narrowing conversion can be too far out for that, and it then gets the default result.
    const adjustment = (overflows ? -3 : 3) * 2 ** (format.exponentBits - 2);
    environment.flags |= exception;
    if (roundedMagnitude + adjustment >= smallest && roundedMagnitude + adjustment <= largest) {
      environment.flags |= inexact;
      return encode(format, { ...rounded, exponent: rounded.exponent + adjustment });
    }
  }

  if (overflows) {
    environment.flags |= Flag.overflow | Flag.inexact;
    const toInfinity = rounding === "nearestEven" || directedAwayFromZero(rounding, value.negative);
    return toInfinity ? infinity(format, value.negative) : largestFinite(format, value.negative);
  }

  const subnormal = roundToExponent(value, smallest - precision + 1, rounding);
  if (subnormal.inexact) environment.flags |= Flag.underflow | Flag.inexact;
  return encode(format, subnormal);
}
