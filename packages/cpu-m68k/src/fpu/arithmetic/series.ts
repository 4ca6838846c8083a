/**
 * The elementary functions of finite arguments inside their domains, to about 90 bits. Each is
 * reduced to a power series in fixed point. Where a result may be tiny, the series gives its ratio
 * to the argument, so that no accuracy is lost.
 */

import {
  bitLength,
  type Exact,
  product,
  quotient,
  signedSignificand,
  significandAt,
  squareRoot,
  sum,
} from "@rtems/softfloat/internal";
import type { AngleReduction } from "./calculation.ts";
import { exactInteger, magnitudeOf } from "./extended.ts";

const BITS = 96;
const POINT = BigInt(BITS);
const UNIT = 1n << POINT;
/** For constants whose multiples are subtracted from an argument. */
const WIDE_BITS = 320;

const ONE = exactInteger(1n);
const MINUS_ONE = exactInteger(-1n);

const negated = (x: Exact): Exact => ({ ...x, negative: !x.negative });
const signed = (x: Exact, negative: boolean): Exact => ({ ...x, negative });
const scaled = (x: Exact, places: number): Exact => ({ ...x, exponent: x.exponent + places });
const fromFixed = (n: bigint, bits = BITS): Exact => scaled(exactInteger(n), -bits);
const toFixed = (x: Exact, bits = BITS): bigint => (x.negative ? -1n : 1n) * significandAt(x, -bits);
const square = (n: bigint): bigint => (n * n) >> POINT;

/** Drops bits that cannot matter, of which a sum of unlike numbers may have thousands. */
function trimmed(x: Exact): Exact {
  const exponent = x.exponent + Math.max(bitLength(x.significand) - BITS, 0);
  return { negative: x.negative, significand: significandAt(x, exponent), exponent };
}

const ratio = (x: Exact, y: Exact): Exact => quotient(trimmed(x), trimmed(y), BITS);
const root = (x: Exact): Exact => squareRoot(trimmed(x), BITS);

/** The sum of x^k / denominator(k) over the first `terms` values of k. */
function series(terms: number, denominator: (k: number) => bigint): (x: bigint) => bigint {
  const coefficients = Array.from({ length: terms }, (_, k) => UNIT / denominator(k)).reverse();
  return (x) => coefficients.reduce((total, coefficient) => ((total * x) >> POINT) + coefficient);
}

const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));

/** (e^x - 1) / x, for |x| up to ln 2 / 2. */
const exponentialSeries = series(20, (k) => factorial(k + 1));
/** sin x / x and cos x, of -x², for |x| up to π/4. */
const sineSeries = series(13, (k) => factorial(2 * k + 1));
const cosineSeries = series(13, (k) => factorial(2 * k));
/** atanh x / x of x², and atan x / x of -x², for |x| up to 0.18. */
const inverseSeries = series(19, (k) => BigInt(2 * k + 1));

/** atan(1/n), or with a sign of 1 atanh(1/n), in fixed point. */
function inverseOfReciprocal(n: bigint, sign: bigint, bits: number): bigint {
  let total = 0n;
  for (let power = (1n << BigInt(bits)) / n, k = 1n; power !== 0n; power /= sign * n * n, k += 2n) {
    total += power / k;
  }
  return total;
}

/** By Machin's formula. */
const halfPiTo = (bits: number): bigint =>
  8n * inverseOfReciprocal(5n, -1n, bits) - 2n * inverseOfReciprocal(239n, -1n, bits);

export const HALF_PI = fromFixed(halfPiTo(WIDE_BITS), WIDE_BITS);
const MOTOROLA_HALF_PI = fromFixed(significandAt(HALF_PI, -65), 65);
const WIDE_LN_2 = 2n * inverseOfReciprocal(3n, 1n, 2 * BITS);
export const LN_2 = fromFixed(WIDE_LN_2, 2 * BITS);
/** 10 is 2³ × 5/4. */
export const LN_10 = fromFixed(3n * WIDE_LN_2 + 2n * inverseOfReciprocal(9n, 1n, 2 * BITS), 2 * BITS);

/** From 2^this, e^x is far beyond every exponent. */
const SATURATION = 15;

export function exp(x: Exact): Exact {
  if (magnitudeOf(x) >= SATURATION) return scaled(ONE, (x.negative ? -2 : 2) * 2 ** SATURATION);
  const wide = toFixed(x, 2 * BITS);
  const twos = Math.round(Number(wide) / Number(WIDE_LN_2));
  const rest = (wide - BigInt(twos) * WIDE_LN_2) >> POINT;
  return fromFixed(UNIT + ((rest * exponentialSeries(rest)) >> POINT), BITS - twos);
}

export const expMinusOne = (x: Exact): Exact =>
  magnitudeOf(x) < -2
    ? product(x, fromFixed(exponentialSeries(toFixed(x))))
    : trimmed(sum(exp(x), MINUS_ONE));

export function sinh(x: Exact): Exact {
  const e = expMinusOne(signed(x, false));
  return signed(scaled(sum(e, ratio(e, sum(e, ONE))), -1), x.negative);
}

export function cosh(x: Exact): Exact {
  const e = exp(x);
  return scaled(sum(e, ratio(ONE, e)), -1);
}

export function tanh(x: Exact): Exact {
  const e = expMinusOne(scaled(signed(x, false), 1));
  return signed(ratio(e, sum(e, scaled(ONE, 1))), x.negative);
}

/** With x = m × 2^n and m near 1, ln m is 2 atanh((m - 1) / (m + 1)). */
export function log(x: Exact): Exact {
  const magnitude = magnitudeOf(x);
  const twos = Number(significandAt(x, magnitude - 16)) > Math.SQRT2 * 2 ** 16 ? magnitude + 1 : magnitude;
  const m = scaled(x, -twos);
  const z = ratio(sum(m, MINUS_ONE), sum(m, ONE));
  const logOfM = scaled(product(z, fromFixed(inverseSeries(square(toFixed(z))))), 1);
  return twos === 0 ? logOfM : sum(product(exactInteger(BigInt(twos)), LN_2), logOfM);
}

export const logOfOnePlus = (x: Exact): Exact => log(sum(ONE, x));
export const logToBase = (x: Exact, logOfBase: Exact): Exact => ratio(log(x), logOfBase);

export function atanh(x: Exact): Exact {
  const size = signed(x, false);
  return signed(scaled(logOfOnePlus(scaled(ratio(size, sum(ONE, negated(size))), 1)), -1), x.negative);
}

const smallAtan = (z: bigint): bigint => (z * inverseSeries(-square(z))) >> POINT;

/** atan(k/8). Each exceeds the one before by atan(8 / (64 + k(k - 1))). */
const atanOfEighths = (k: bigint): bigint =>
  k === 0n ? 0n : atanOfEighths(k - 1n) + smallAtan((8n * UNIT) / (64n + k * (k - 1n)));
const ATAN_OF_EIGHTHS = Array.from({ length: 9 }, (_, k) => atanOfEighths(BigInt(k)));

export function atan(x: Exact): Exact {
  const magnitude = magnitudeOf(x);
  if (magnitude < -3) return product(x, fromFixed(inverseSeries(-square(toFixed(x)))));
  const size = signed(x, false);
  const t = toFixed(magnitude < 0 ? size : ratio(ONE, size));
  const eighths = t >> (POINT - 3n);
  const rest = ((8n * t - eighths * UNIT) << POINT) / (8n * UNIT + eighths * t);
  const angle = (ATAN_OF_EIGHTHS[Number(eighths)] as bigint) + smallAtan(rest);
  return signed(fromFixed(magnitude < 0 ? angle : toFixed(HALF_PI) - angle), x.negative);
}

export const asin = (x: Exact): Exact => atan(ratio(x, root(sum(ONE, negated(product(x, x))))));
export const acos = (x: Exact): Exact => scaled(atan(root(ratio(sum(ONE, negated(x)), sum(ONE, x)))), 1);

/** x is `rest` plus a number of right angles, of which only the lowest two bits are kept. */
function reduceAngle(x: Exact, reduction: AngleReduction): { rest: Exact; quadrant: number } {
  const magnitude = magnitudeOf(x);
  if (magnitude < -1) return { rest: x, quadrant: 0 };
  // No extended number is nearer than 2^-90 to a multiple of π/2, so 256 more bits leave enough.
  const bits = Math.max(magnitude + 256, WIDE_BITS);
  const rightAngle =
    reduction === "motorola"
      ? toFixed(MOTOROLA_HALF_PI, bits)
      : bits > WIDE_BITS
        ? halfPiTo(bits)
        : signedSignificand(HALF_PI);
  const angle = toFixed(x, bits);
  const turns = (angle + (x.negative ? -rightAngle : rightAngle) / 2n) / rightAngle;
  return { rest: trimmed(fromFixed(angle - turns * rightAngle, bits)), quadrant: Number(turns & 3n) };
}

function sineInQuadrant(rest: Exact, quadrant: number): Exact {
  const argument = -square(toFixed(rest));
  const value =
    quadrant & 1 ? fromFixed(cosineSeries(argument)) : product(rest, fromFixed(sineSeries(argument)));
  return quadrant & 2 ? negated(value) : value;
}

export function sin(x: Exact, reduction: AngleReduction): Exact {
  const { rest, quadrant } = reduceAngle(x, reduction);
  return sineInQuadrant(rest, quadrant);
}

export function cos(x: Exact, reduction: AngleReduction): Exact {
  const { rest, quadrant } = reduceAngle(x, reduction);
  return sineInQuadrant(rest, quadrant + 1);
}

export function tan(x: Exact, reduction: AngleReduction): Exact {
  const { rest, quadrant } = reduceAngle(x, reduction);
  return ratio(sineInQuadrant(rest, quadrant), sineInQuadrant(rest, quadrant + 1));
}
