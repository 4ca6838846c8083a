/** Rounding and the exceptions of one instruction (MC68881 manual, 2.2.2 and 6.1). */

import type { Rounding } from "@rtems/softfloat";
import {
  directedAwayFromZero,
  type Exact,
  roundToExponent,
  roundToPrecision,
} from "@rtems/softfloat/internal";
import { Exception, Fpcr } from "../control.ts";
import {
  BIAS,
  DEFAULT_NAN,
  EXPONENT,
  type Extended,
  fromExact,
  infinity,
  isSignaling,
  magnitudeOf,
  normalized,
  quieted,
  withExponent,
  zero,
} from "./extended.ts";

interface Range {
  /** The powers of two of the smallest and the largest normal numbers. */
  readonly smallest: number;
  readonly largest: number;
  /** The ones in the largest number. */
  readonly bits: number;
}

export interface Precision {
  readonly bits: number;
  readonly range: Range;
}

const precision = (range: Range): Precision => ({ bits: range.bits, range });

export const SINGLE = precision({ smallest: -126, largest: 127, bits: 24 });
export const DOUBLE = precision({ smallest: -1022, largest: 1023, bits: 53 });
export const EXTENDED = precision({ smallest: -BIAS, largest: BIAS, bits: 64 });
/** Of `fsglmul` and `fsgldiv`. */
export const SINGLE_SIGNIFICAND: Precision = { bits: SINGLE.bits, range: EXTENDED.range };

const ROUNDINGS: readonly Rounding[] = ["nearestEven", "towardZero", "down", "up"];
/** The last encoding is reserved, and acts as double. */
const PRECISIONS: readonly Precision[] = [EXTENDED, SINGLE, DOUBLE, DOUBLE];

/** How an angle is brought near zero: by π itself, or by the 66 bits of it that Motorola's packages use. */
export type AngleReduction = "exact" | "motorola";

const REBIAS = 0x6000;

export class Calculation {
  readonly rounding: Rounding;
  /** That of the latest rounding, or the one to come. */
  precision: Precision;
  /** The `Exception`s raised so far. */
  exceptions = 0;
  /** The latest value that was rounded, from which an exceptional operand is made. */
  intermediate: Exact | undefined = undefined;
  /** The quotient byte, if the instruction sets it. */
  quotient: number | undefined = undefined;

  constructor(
    readonly fpcr: number,
    readonly angleReduction: AngleReduction = "exact",
  ) {
    this.rounding = ROUNDINGS[(fpcr & Fpcr.rounding) >> 4] as Rounding;
    this.precision = PRECISIONS[(fpcr & Fpcr.precision) >> 6] as Precision;
  }

  raise(exceptions: number): void {
    this.exceptions |= exceptions;
  }

  /** Underflow is tininess before rounding, exact or not; an overflow is inexact only if bits were lost. */
  round(value: Exact): Extended {
    const { negative } = value;
    if (value.significand === 0n) return zero(negative);
    const { bits, range } = this.precision;
    const magnitude = magnitudeOf(value);
    const isTiny = magnitude < range.smallest;
    const rounded = roundToExponent(value, (isTiny ? range.smallest : magnitude) - bits + 1, this.rounding);
    this.intermediate = value;
    if (isTiny) this.raise(Exception.unfl);
    if (rounded.inexact) this.raise(Exception.inex2);
    if (magnitude < range.largest || magnitudeOf(rounded) <= range.largest) return fromExact(rounded);

    this.raise(Exception.ovfl);
    if (this.rounding === "nearestEven" || directedAwayFromZero(this.rounding, negative)) {
      return infinity(negative);
    }
    const significand = (1n << BigInt(range.bits)) - 1n;
    return fromExact({ negative, significand, exponent: range.largest - range.bits + 1 });
  }

  /** The intermediate result, rounded as if the exponent had no bounds. */
  unbounded(value: Exact): Exact {
    return roundToPrecision(value, magnitudeOf(value), this.precision.bits, this.rounding);
  }

  /**
   * What the handler of an overflow or an underflow is shown: the result with its exponent moved back
   * into range, or set to zero if it is too far out for that. A store's exponent is left alone (6.1.4).
   */
  exceptionalOperand(isStore: boolean): Extended {
    const value = normalized(this.unbounded(this.intermediate as Exact));
    const adjustment = isStore ? 0 : this.exceptions & Exception.ovfl ? -REBIAS : REBIAS;
    const exponent = value.exponent + adjustment;
    return withExponent(value, exponent < 0 || exponent > EXPONENT ? 0 : exponent);
  }

  operandError(): Extended {
    this.raise(Exception.operr);
    return DEFAULT_NAN;
  }

  /** The exact infinite result of finite operands. */
  pole(negative: boolean): Extended {
    this.raise(Exception.dz);
    return infinity(negative);
  }

  propagate(nan: Extended): Extended {
    if (isSignaling(nan)) this.raise(Exception.snan);
    return quieted(nan);
  }
}
