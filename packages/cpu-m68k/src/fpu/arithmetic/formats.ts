/** The seven operand formats, and their conversions to and from extended precision (MC68881 manual, 3). */

import { type Format as BinaryFormat, binary32, binary64 } from "@rtems/softfloat";
import { decode, encode, infinity, roundToExponent, signedSignificand } from "@rtems/softfloat/internal";
import { Exception } from "../control.ts";
import { move } from "./algebraic.ts";
import { type Calculation, DOUBLE, EXTENDED, type Precision, SINGLE } from "./calculation.ts";
import {
  EXPONENT,
  type Extended,
  exactInteger,
  FRACTION,
  fromExact,
  fromLongs,
  isFiniteNumber,
  isNegative,
  isNotANumber,
  isSignaling,
  type Longs,
  magnitudeOf,
  toExact,
  toLongs,
  withSign,
} from "./extended.ts";
import { fromPacked, toPacked } from "./packed-decimal.ts";

/** An operand's long words in the order of memory. A byte or a word lies in the low bits of the first. */
export type Image = Longs;

export interface Format {
  /** As in a mnemonic. */
  readonly suffix: "b" | "w" | "l" | "s" | "d" | "x" | "p";
  readonly size: 1 | 2 | 4 | 8 | 12;
  /** Exact but for packed decimal. A signaling NaN still signals. */
  read(unit: Calculation, image: Image): Extended;
  write(unit: Calculation, x: Extended, kFactor: number): Image;
}

function integerFormat(suffix: "b" | "w" | "l", size: 1 | 2 | 4): Format {
  const unused = 32 - 8 * size;
  const limit = 1n << BigInt(8 * size - 1);

  /** A NaN gives the top of its significand, and any other number that does not fit the nearest limit (6.1.3). */
  function toInteger(unit: Calculation, x: Extended): bigint {
    if (isNotANumber(x)) {
      if (!isSignaling(x)) unit.raise(Exception.operr);
      return unit.propagate(x).significand >> BigInt(32 + unused);
    }
    if (isFiniteNumber(x)) {
      const rounded = roundToExponent(toExact(x), 0, unit.rounding);
      const integer = signedSignificand(rounded);
      if (integer >= -limit && integer < limit) {
        if (rounded.inexact) unit.raise(Exception.inex2);
        return integer;
      }
    }
    unit.raise(Exception.operr);
    return isNegative(x) ? -limit : limit - 1n;
  }

  return {
    suffix,
    size,
    read: (_, [bits]) => fromExact(exactInteger(BigInt((bits << unused) >> unused))),
    write: (unit, x) => [Number(BigInt.asUintN(8 * size, toInteger(unit, x))), 0, 0],
  };
}

/** A store rounds to its format, whatever precision the FPCR selects. */
function roundTo(unit: Calculation, precision: Precision, x: Extended): Extended {
  unit.precision = precision;
  return isNotANumber(x) ? unit.propagate(x) : move(unit, x);
}

function binaryFormat(suffix: "s" | "d", size: 4 | 8, format: BinaryFormat, precision: Precision): Format {
  const unusedBits = BigInt(64 - precision.bits);

  function read(bits: bigint): Extended {
    const x = decode(format, bits);
    if (x.kind === "normal" || x.kind === "subnormal" || x.kind === "zero") return fromExact(x);
    return withSign({ signExponent: EXPONENT, significand: x.significand << unusedBits }, x.negative);
  }

  function write(x: Extended): bigint {
    if (!isFiniteNumber(x))
      return infinity(format, isNegative(x)) | ((x.significand & FRACTION) >> unusedBits);
    const value = toExact(x);
    const magnitude = Math.max(magnitudeOf(value), precision.range.smallest);
    return encode(format, roundToExponent(value, magnitude - precision.bits + 1, "towardZero"));
  }

  return {
    suffix,
    size,
    read: (_, [first, second]) =>
      read(size === 4 ? BigInt(first >>> 0) : fromLongs([0, first, second]).significand),
    write(unit, x) {
      const bits = write(roundTo(unit, precision, x));
      const low = Number(BigInt.asUintN(32, bits));
      return size === 4 ? [low, 0, 0] : [Number(bits >> 32n), low, 0];
    },
  };
}

export const Formats = {
  byte: integerFormat("b", 1),
  word: integerFormat("w", 2),
  long: integerFormat("l", 4),
  single: binaryFormat("s", 4, binary32, SINGLE),
  double: binaryFormat("d", 8, binary64, DOUBLE),
  extended: {
    suffix: "x",
    size: 12,
    read: (_, image) => fromLongs(image),
    write: (unit, x) => toLongs(roundTo(unit, EXTENDED, x)),
  },
  packed: {
    suffix: "p",
    size: 12,
    read: fromPacked,
    write: (unit, x, kFactor) => toPacked(unit, isNotANumber(x) ? unit.propagate(x) : x, kFactor),
  },
} as const satisfies Record<string, Format>;

const { byte, word, long, single, double, extended, packed } = Formats;
const BY_SPECIFIER: readonly Format[] = [long, single, extended, packed, word, double, byte, packed];

/** The format that a command word's three-bit specifier names. The last is a store with a dynamic k-factor. */
export const formatOf = (specifier: number): Format => BY_SPECIFIER[specifier] as Format;

/** The offset of each long word, or of the one smaller part. */
export const partsOf = ({ size }: Format): number[] => [0, 4, 8].filter((offset) => offset < size);
export const partSize = ({ size }: Format): 1 | 2 | 4 => (size === 8 || size === 12 ? 4 : size);
