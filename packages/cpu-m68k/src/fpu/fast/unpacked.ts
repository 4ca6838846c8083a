/** Zeros and normal numbers in the IR, and their rounding to nearest. */

import { type I32, type I64, i32, i64, type Operand, select, type Type, type Value } from "@rtems/translator";
import type { Emitter } from "../../emitter.ts";
import { floatRegister } from "../../state.ts";
import type { Precision } from "../arithmetic/calculation.ts";
import { BIAS, EXPONENT } from "../arithmetic/extended.ts";

export const TOP_BIT: bigint = 1n << 63n;
const SIGN_SHIFT = 15;

/** The significand has its top bit set, or is zero. A zero's exponent is zero too. */
export interface Unpacked {
  /** 1 if it is negative. */
  readonly sign: I32;
  /** Biased. */
  readonly exponent: I32;
  readonly significand: I64;
}

/** A result before rounding. The exponent of a zero may be anything. */
export interface Unrounded extends Unpacked {
  /** The bits below the significand. The last is set if any further one would be. */
  readonly tail: I64;
}

export const exactly = (x: Unpacked): Unrounded => ({ ...x, tail: i64(0) });

/**
 * One try at an instruction in 64-bit integers. It computes on whatever it is given, and notes what
 * makes the result void, so that a single branch at the end can hand the instruction to the host.
 */
export class Attempt {
  /** Not zero if the result is void. */
  failed: I32 = i32(0);
  /** 1 if rounding has changed the result. */
  inexact: I32 = i32(0);

  constructor(private readonly cpu: Emitter) {}

  failIf(condition: I32): void {
    this.failed = this.failed.or(condition);
  }

  hold<T extends Type>(value: Value<T>): Value<T> {
    return this.cpu.hold(value);
  }

  /** A choice that compiles to no branch, for a condition that the host could not predict. */
  choose<T extends Type>(condition: I32, ifTrue: Value<T>, ifFalse: Operand<T>): Value<T> {
    const otherwise = typeof ifFalse === "object" ? this.hold(ifFalse) : ifFalse;
    return this.hold(select(condition, this.hold(ifTrue), otherwise));
  }

  /** From the extended format. */
  unpack(signAndExponent: I32, significand: I64): Unpacked {
    const exponent = this.hold(signAndExponent.and(EXPONENT));
    const isNormal = significand.less(0).and(exponent.subtract(1).below(EXPONENT - 1));
    this.failIf(isNormal.or(significand.equals(0).and(exponent.equals(0))).xor(1));
    return { sign: this.hold(signAndExponent.shiftRight(SIGN_SHIFT)), exponent, significand };
  }

  register(number: number): Unpacked {
    const { signAndExponent, significand } = floatRegister(number);
    return this.unpack(this.cpu.get(signAndExponent), this.cpu.get(significand));
  }

  /** The number ±magnitude × 2 ** (exponent - BIAS - 63). */
  normalize(sign: I32, exponent: I32, magnitude: I64): Unpacked {
    const spare = this.hold(magnitude.leadingZeros());
    const significand = this.hold(magnitude.shiftLeft(spare));
    return {
      sign,
      exponent: this.choose(significand.differs(0), exponent.subtract(spare.low()), 0),
      significand,
    };
  }

  /** Moves a significand down into a tail. Beyond 66 places, all that matters is that it is less than a quarter. */
  shiftedRight(value: I64, places: I32): Pick<Unrounded, "significand" | "tail"> {
    const count = this.hold(this.choose(places.below(66), places, 66).zeroExtend());
    const isNear = this.hold(count.below(64));
    // Shift counts are taken modulo 64.
    const kept = this.hold(value.shiftRight(count));
    const lost = this.hold(value.shiftLeft(1).shiftLeft(count.not()));
    return {
      significand: this.choose(isNear, kept, 0),
      tail: this.choose(isNear, lost, kept.or(lost.differs(0).zeroExtend())),
    };
  }

  /** 1 if rounding to nearest, and in a tie to even, adds to the significand. */
  roundsUp({ significand, tail }: Pick<Unrounded, "significand" | "tail">): I32 {
    return i64(TOP_BIT).below(tail.or(significand.and(1)));
  }

  /** It fails at the ends of the precision's range, where a result might overflow or underflow. */
  round(x: Unrounded, { bits, range }: Precision): Unpacked {
    const spare = BigInt(64 - bits);
    const spareBits = (1n << spare) - 1n;
    const whole = spare === 0n ? x.significand : this.hold(x.significand.or(x.tail.differs(0).zeroExtend()));
    const increment = spare === 0n ? this.roundsUp(x).zeroExtend() : whole.bits(spare).add(spareBits >> 1n);
    const sum = this.hold(whole.add(increment));
    const carry = this.hold(sum.below(whole));
    const isNonzero = this.hold(whole.differs(0));
    const least = Math.max(1, BIAS + range.smallest);
    const isInRange = x.exponent.subtract(least).below(BIAS + range.largest - least);
    this.failIf(isNonzero.and(isInRange.xor(1)));
    this.inexact = (spare === 0n ? x.tail : whole.and(spareBits)).differs(0);
    return {
      sign: x.sign,
      exponent: this.choose(isNonzero, x.exponent.add(carry), 0),
      significand: this.hold(sum.and(~spareBits).or(carry.zeroExtend().shiftLeft(63))),
    };
  }
}

export const signAndExponentOf = ({ sign, exponent }: Unpacked): I32 =>
  sign.shiftLeft(SIGN_SHIFT).or(exponent);
