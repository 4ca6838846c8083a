/** The transcendental operations, with the special cases of their operation tables (MC68881 manual, 4.6). */

import { type Exact, product, roundToPrecision } from "@rtems/softfloat/internal";
import { Exception } from "../control.ts";
import type { Operator } from "./algebraic.ts";
import type { AngleReduction, Calculation } from "./calculation.ts";
import {
  type Extended,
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
import * as series from "./series.ts";

/** Fewer than a series gets right, so a result that is exact, such as 10³, is so in every rounding mode. */
const TRUSTED_BITS = 84;

/** As on the chip, every result that has to be computed counts as inexact (4.3.2). */
function approximate(unit: Calculation, value: Exact): Extended {
  unit.raise(Exception.inex2);
  return unit.round(roundToPrecision(value, magnitudeOf(value), TRUSTED_BITS, "nearestEven"));
}

/** The result for an argument that needs no series, or else undefined. */
type Special = (unit: Calculation, x: Extended) => Extended | undefined;

function operator(compute: (x: Exact, reduction: AngleReduction) => Exact, ...specials: Special[]): Operator {
  return (unit, x) => {
    for (const special of specials) {
      const result = special(unit, x);
      if (result !== undefined) return result;
    }
    return approximate(unit, compute(toExact(x), unit.angleReduction));
  };
}

type Result = (unit: Calculation, negative: boolean) => Extended;

const where =
  (applies: (x: Extended) => boolean, result: Result): Special =>
  (unit, x) =>
    applies(x) ? result(unit, isNegative(x)) : undefined;

/** Negative, zero or positive as |x| is below, at or above 1. */
function sizeAgainstOne(x: Extended): number {
  if (isInfinite(x)) return 1;
  if (isZero(x)) return -1;
  return magnitudeOf(toExact(x)) || Number((x.significand & (x.significand - 1n)) !== 0n);
}

const isUnit = (x: Extended): boolean => sizeAgainstOne(x) === 0;
const exceedsUnit = (x: Extended): boolean => sizeAgainstOne(x) > 0;
const isPlusOne = (x: Extended): boolean => !isNegative(x) && isUnit(x);

const operandError: Result = (unit) => unit.operandError();
const pole: Result = (unit, negative) => unit.pole(negative);
const signedInfinity: Result = (_, negative) => infinity(negative);
const rightAngles = (unit: Calculation, negative: boolean, count: bigint): Extended =>
  approximate(unit, product(series.HALF_PI, { negative, significand: count, exponent: 0 }));
const signedRightAngle: Result = (unit, negative) => rightAngles(unit, negative, 1n);

const zeroToZero = where(isZero, (_, negative) => zero(negative));
const zeroToOne = where(isZero, () => ONE);
const oneToZero = where(isPlusOne, () => zero(false));
const finiteOnly = where(isInfinite, operandError);
const unitRangeOnly = where(exceedsUnit, operandError);

export const sin = operator(series.sin, zeroToZero, finiteOnly);
export const cos = operator(series.cos, zeroToOne, finiteOnly);
export const tan = operator(series.tan, zeroToZero, finiteOnly);

export const asin = operator(series.asin, zeroToZero, unitRangeOnly, where(isUnit, signedRightAngle));
export const atan = operator(series.atan, zeroToZero, where(isInfinite, signedRightAngle));
export const acos = operator(
  series.acos,
  where(isZero, (unit) => rightAngles(unit, false, 1n)),
  unitRangeOnly,
  oneToZero,
  where(isUnit, (unit) => rightAngles(unit, false, 2n)),
);

export const sinh = operator(series.sinh, zeroToZero, where(isInfinite, signedInfinity));
export const atanh = operator(series.atanh, zeroToZero, unitRangeOnly, where(isUnit, pole));
export const cosh = operator(
  series.cosh,
  zeroToOne,
  where(isInfinite, () => infinity(false)),
);
export const tanh = operator(
  series.tanh,
  zeroToZero,
  where(isInfinite, (_, negative) => withSign(ONE, negative)),
);

const limitsOfGrowth = (lowest: Extended): Special =>
  where(isInfinite, (_, negative) => (negative ? lowest : infinity(false)));

const power = (compute: (x: Exact) => Exact): Operator =>
  operator(compute, zeroToOne, limitsOfGrowth(zero(false)));

export const exp = power(series.exp);
export const twoToX = power((x) => series.exp(product(x, series.LN_2)));
export const tenToX = power((x) => series.exp(product(x, series.LN_10)));
export const expMinusOne = operator(series.expMinusOne, zeroToZero, limitsOfGrowth(withSign(ONE, true)));

const logarithm = (compute: (x: Exact) => Exact): Operator =>
  operator(
    compute,
    where(isZero, (unit) => unit.pole(true)),
    where(isNegative, operandError),
    where(isInfinite, signedInfinity),
    oneToZero,
  );

export const log = logarithm(series.log);
export const log2 = logarithm((x) => series.logToBase(x, series.LN_2));
export const log10 = logarithm((x) => series.logToBase(x, series.LN_10));
export const logOfOnePlus = operator(
  series.logOfOnePlus,
  zeroToZero,
  where((x) => isNegative(x) && exceedsUnit(x), operandError),
  where((x) => isNegative(x) && isUnit(x), pole),
  where(isInfinite, signedInfinity),
);
