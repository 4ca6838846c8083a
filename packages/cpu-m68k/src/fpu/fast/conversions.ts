/** The operand formats in the IR, all but packed decimal. */

import { type I32, type I64, i32, join } from "@rtems/translator";
import { type Size, signed } from "../../isa/sizes.ts";
import { DOUBLE, type Precision, SINGLE } from "../arithmetic/calculation.ts";
import { BIAS } from "../arithmetic/extended.ts";
import type { Format } from "../arithmetic/formats.ts";
import { type Attempt, exactly, signAndExponentOf, TOP_BIT, type Unpacked } from "./unpacked.ts";

/** The exponent at which a significand is its own value. */
const INTEGER_EXPONENT = BIAS + 63;

export interface Conversion {
  read(at: Attempt, longs: readonly [I32, I32, I32]): Unpacked;
  /** Only an integer can be rounded toward zero, and is if `truncates` is 1. */
  write(at: Attempt, x: Unpacked, truncates: I32): I32[];
}

/** The magnitude of a number that is below 2 ** 63, as an integer. */
function wholePart(at: Attempt, x: Unpacked, truncates: I32): I64 {
  at.failIf(i32(INTEGER_EXPONENT).atMost(x.exponent));
  const shifted = at.shiftedRight(x.significand, at.hold(i32(INTEGER_EXPONENT).subtract(x.exponent)));
  at.inexact = shifted.tail.differs(0);
  return at.hold(shifted.significand.add(at.roundsUp(shifted).and(truncates.xor(1)).zeroExtend()));
}

export const roundToInteger = (at: Attempt, x: Unpacked, truncates: I32): Unpacked =>
  at.normalize(x.sign, i32(INTEGER_EXPONENT), wholePart(at, x, truncates));

/** Negates if `sign` is 1. */
const withSign = (value: I32, sign: I32): I32 => value.xor(i32(0).subtract(sign)).add(sign);

const integer = (size: Size): Conversion => ({
  read(at, [bits]) {
    const value = at.hold(signed(bits, size));
    const sign = at.hold(value.shiftRight(31));
    return at.normalize(sign, i32(INTEGER_EXPONENT), at.hold(withSign(value, sign).zeroExtend()));
  },
  write(at, x, truncates) {
    const magnitude = wholePart(at, x, truncates);
    at.failIf(magnitude.shiftRight(8 * size - 1).differs(0));
    return [withSign(magnitude.low(), x.sign)];
  },
});

/** Either IEEE format, at the top of 64 bits. */
function binary(precision: Precision, exponentBits: number): Conversion {
  const rebias = BIAS - precision.range.largest;
  return {
    read(at, [first, second]) {
      const bits = at.hold(precision === SINGLE ? first.zeroExtend().shiftLeft(32) : join(first, second));
      const exponent = at.hold(first.bits(31 - exponentBits, exponentBits));
      const isNonzero = at.hold(bits.shiftLeft(1).differs(0));
      at.failIf(
        isNonzero.and(
          exponent
            .subtract(1)
            .below(2 ** exponentBits - 2)
            .xor(1),
        ),
      );
      return {
        sign: at.hold(first.shiftRight(31)),
        exponent: at.choose(isNonzero, exponent.add(rebias), 0),
        significand: at.choose(isNonzero, bits.shiftLeft(exponentBits).or(TOP_BIT), 0),
      };
    },
    write(at, x) {
      const { sign, exponent, significand } = at.round(exactly(x), precision);
      const fraction = at.hold(significand.shiftLeft(1).shiftRight(1 + exponentBits));
      const biased = at.choose(exponent, exponent.subtract(rebias), 0);
      const first = sign
        .shiftLeft(31)
        .or(biased.shiftLeft(31 - exponentBits))
        .or(fraction.high());
      return precision === SINGLE ? [first] : [first, fraction.low()];
    },
  };
}

export const CONVERSIONS: Readonly<Partial<Record<Format["suffix"], Conversion>>> = {
  b: integer(1),
  w: integer(2),
  l: integer(4),
  s: binary(SINGLE, 8),
  d: binary(DOUBLE, 11),
  x: {
    read: (at, [first, second, third]) =>
      at.unpack(at.hold(first.shiftRight(16)), at.hold(join(second, third))),
    write: (_, x) => [signAndExponentOf(x).shiftLeft(16), x.significand.high(), x.significand.low()],
  },
};
