import { decode, infinity, isNotANumber, type Operand, quieted, zero } from "./encoding.ts";
import { Flag, type Rounding, type Tininess } from "./environment.ts";
import { type Exact, product, quotient, remainder, signedSignificand, squareRoot, sum } from "./exact.ts";
import type { Format } from "./formats.ts";
import { roundToExponent, roundToFormat } from "./rounding.ts";

/** The choices that IEEE 754 leaves to a processor. */
interface Rules {
  readonly tininess: Tininess;
  /** The result of an invalid operation that has no NaN among its operands. */
  defaultNaN(format: Format): bigint;
  /** Chooses the result from all the operands, in argument order. At least one is a NaN; the unit quiets it. */
  pickNaN(format: Format, operands: readonly bigint[]): bigint;
}

/**
 * Correctly rounded arithmetic on bit patterns. Each operation settles its special cases, works out
 * the exact result and rounds it once. Clause numbers are those of IEEE 754-2008.
 */
export class FloatUnit {
  rounding: Rounding = "nearestEven";
  /** The `Flag`s raised so far. Only the caller clears them. */
  flags = 0;
  /**
   * The `Flag`s whose traps are enabled. Taking a trap is the caller's job. A trapped underflow is raised
   * by tininess alone, and a trapped overflow or underflow returns the result with its exponent wrapped.
   */
  trapped = 0;
  readonly #rules: Rules;

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  add(format: Format, a: bigint, b: bigint): bigint {
    const x = decode(format, a);
    const y = decode(format, b);
    if (isNotANumber(x) || isNotANumber(y)) return this.#propagateNaN(format, [a, b]);
    return this.#add(format, x, y);
  }

  subtract(format: Format, a: bigint, b: bigint): bigint {
    const x = decode(format, a);
    const y = decode(format, b);
    if (isNotANumber(x) || isNotANumber(y)) return this.#propagateNaN(format, [a, b]);
    return this.#add(format, x, negated(y));
  }

  multiply(format: Format, a: bigint, b: bigint): bigint {
    const x = decode(format, a);
    const y = decode(format, b);
    if (isNotANumber(x) || isNotANumber(y)) return this.#propagateNaN(format, [a, b]);
    if (isZeroTimesInfinity(x, y)) return this.#invalid(format);
    if (x.kind === "infinity" || y.kind === "infinity") return infinity(format, x.negative !== y.negative);
    return this.#round(format, product(x, y));
  }

  divide(format: Format, a: bigint, b: bigint): bigint {
    const x = decode(format, a);
    const y = decode(format, b);
    if (isNotANumber(x) || isNotANumber(y)) return this.#propagateNaN(format, [a, b]);
    if (x.kind === y.kind && (x.kind === "zero" || x.kind === "infinity")) return this.#invalid(format);
    const negative = x.negative !== y.negative;
    if (x.kind === "infinity") return infinity(format, negative);
    if (y.kind === "infinity") return zero(format, negative);
    if (y.kind === "zero") {
      this.flags |= Flag.divideByZero;
      return infinity(format, negative);
    }
    return this.#round(format, quotient(x, y, format.precision));
  }

  /** The standard's remainder, whose quotient is rounded to nearest; not C's `fmod`. */
  remainder(format: Format, a: bigint, b: bigint): bigint {
    const x = decode(format, a);
    const y = decode(format, b);
    if (isNotANumber(x) || isNotANumber(y)) return this.#propagateNaN(format, [a, b]);
    if (x.kind === "infinity" || y.kind === "zero") return this.#invalid(format);
    return this.#round(format, y.kind === "infinity" ? x : remainder(x, y));
  }

  squareRoot(format: Format, a: bigint): bigint {
    const x = decode(format, a);
    if (isNotANumber(x)) return this.#propagateNaN(format, [a]);
    if (x.kind === "zero") return zero(format, x.negative);
    if (x.negative) return this.#invalid(format);
    if (x.kind === "infinity") return infinity(format, false);
    return this.#round(format, squareRoot(x, format.precision));
  }

  /** a × b + c. Zero times infinity is invalid even if `c` is a quiet NaN, which 7.2 leaves open. */
  fusedMultiplyAdd(format: Format, a: bigint, b: bigint, c: bigint): bigint {
    const x = decode(format, a);
    const y = decode(format, b);
    const z = decode(format, c);
    const productIsInvalid = isZeroTimesInfinity(x, y);
    if (productIsInvalid) this.flags |= Flag.invalid;
    if (isNotANumber(x) || isNotANumber(y) || isNotANumber(z)) return this.#propagateNaN(format, [a, b, c]);
    if (productIsInvalid) return this.#invalid(format);
    const kind = x.kind === "infinity" || y.kind === "infinity" ? "infinity" : "normal";
    return this.#add(format, { kind, ...product(x, y) }, z);
  }

  /** A NaN keeps its sign and the top of its payload, and is quieted. */
  convert(from: Format, to: Format, a: bigint): bigint {
    const x = decode(from, a);
    if (x.kind === "signalingNaN") this.flags |= Flag.invalid;
    if (isNotANumber(x)) {
      const payload = x.significand << BigInt(to.precision - from.precision);
      return quieted(to, infinity(to, x.negative) | payload);
    }
    return x.kind === "infinity" ? infinity(to, x.negative) : this.#round(to, x);
  }

  fromInteger(format: Format, n: bigint): bigint {
    return this.#round(format, { negative: n < 0n, significand: n < 0n ? -n : n, exponent: 0 });
  }

  /**
   * Rounds to a signed integer of `bits` bits, raising inexact if that changes the value. A NaN or a
   * value out of range raises only invalid, and gives the limit on the side of its sign bit.
   */
  toInteger(format: Format, a: bigint, bits: number, rounding: Rounding = this.rounding): bigint {
    const x = decode(format, a);
    const limit = 1n << BigInt(bits - 1);
    if (!isNotANumber(x) && x.kind !== "infinity") {
      const rounded = roundToExponent(x, 0, rounding);
      const integer = signedSignificand(rounded);
      if (integer >= -limit && integer < limit) {
        if (rounded.inexact) this.flags |= Flag.inexact;
        return integer;
      }
    }
    this.flags |= Flag.invalid;
    return x.negative ? -limit : limit - 1n;
  }

  /** The standard's roundToIntegralExact: it raises inexact if it changes the value. */
  roundToIntegral(format: Format, a: bigint): bigint {
    const x = decode(format, a);
    if (isNotANumber(x)) return this.#propagateNaN(format, [a]);
    if (x.kind === "infinity") return infinity(format, x.negative);
    const rounded = roundToExponent(x, Math.max(x.exponent, 0), this.rounding);
    if (rounded.inexact) this.flags |= Flag.inexact;
    return this.#round(format, rounded);
  }

  /** Any NaN makes a signaling comparison invalid; only a signaling NaN makes a quiet one so (5.11). */
  compare(
    format: Format,
    a: bigint,
    b: bigint,
    kind: "quiet" | "signaling",
  ): "less" | "equal" | "greater" | "unordered" {
    const x = decode(format, a);
    const y = decode(format, b);
    if (isNotANumber(x) || isNotANumber(y)) {
      const signals = kind === "signaling" || x.kind === "signalingNaN" || y.kind === "signalingNaN";
      if (signals) this.flags |= Flag.invalid;
      return "unordered";
    }
    const difference =
      x.kind === "infinity" || y.kind === "infinity"
        ? infiniteSign(x) - infiniteSign(y)
        : signedSignificand(sum(x, negated(y)));
    return difference < 0n ? "less" : difference > 0n ? "greater" : "equal";
  }

  #add(format: Format, x: Operand, y: Operand): bigint {
    const opposed = x.negative !== y.negative;
    if (x.kind === "infinity" && y.kind === "infinity" && opposed) return this.#invalid(format);
    if (x.kind === "infinity") return infinity(format, x.negative);
    if (y.kind === "infinity") return infinity(format, y.negative);
    const total = sum(x, y);
    // 6.3: terms that cancel give +0, except when rounding down.
    if (opposed && total.significand === 0n) return zero(format, this.rounding === "down");
    return this.#round(format, total);
  }

  #round(format: Format, value: Exact): bigint {
    return roundToFormat(format, value, this, this.#rules.tininess);
  }

  #invalid(format: Format): bigint {
    this.flags |= Flag.invalid;
    return this.#rules.defaultNaN(format);
  }

  #propagateNaN(format: Format, operands: readonly bigint[]): bigint {
    if (operands.some((bits) => decode(format, bits).kind === "signalingNaN")) this.flags |= Flag.invalid;
    return quieted(format, this.#rules.pickNaN(format, operands));
  }
}

function negated(x: Operand): Operand {
  return { kind: x.kind, negative: !x.negative, significand: x.significand, exponent: x.exponent };
}

function isZeroTimesInfinity(x: Operand, y: Operand): boolean {
  return (x.kind === "zero" && y.kind === "infinity") || (x.kind === "infinity" && y.kind === "zero");
}

/** Beside an infinity, every finite number counts as zero. */
function infiniteSign(x: Operand): bigint {
  if (x.kind !== "infinity") return 0n;
  return x.negative ? -1n : 1n;
}
