/** Extended-precision arithmetic in 64-bit integers. The results are exact down to a sticky bit. */

import { float, type I32, type I64, i32, i64 } from "@rtems/translator";
import { BIAS } from "../arithmetic/extended.ts";
import { type Attempt, TOP_BIT, type Unpacked, type Unrounded } from "./unpacked.ts";

const LOW_HALF = 0xffff_ffffn;

const upper = (value: I64): I64 => value.shiftRight(32);
const lower = (value: I64): I64 => value.and(LOW_HALF);

/** 1 if `a` is nearer to zero than `b`. */
export const isSmaller = (a: Unpacked, b: Unpacked): I32 =>
  a.exponent.less(b.exponent.add(a.significand.below(b.significand)));

export function add(at: Attempt, x: Unpacked, y: Unpacked): Unrounded {
  const swaps = at.hold(isSmaller(x, y));
  const large = at.choose(swaps, y.significand, x.significand);
  const exponent = at.choose(swaps, y.exponent, x.exponent);
  const distance = at.hold(exponent.subtract(at.choose(swaps, x.exponent, y.exponent)));
  const small = at.shiftedRight(at.choose(swaps, x.significand, y.significand), distance);
  const subtracts = at.hold(x.sign.xor(y.sign));

  const sum = at.hold(large.add(small.significand));
  const carry = at.hold(sum.below(large).zeroExtend());
  const carried = at.hold(carry.shiftLeft(63));
  const sumTail = small.tail.shiftRight(carry).or(small.tail.and(1)).or(sum.shiftLeft(63).and(carried));

  const difference = at.hold(large.subtract(small.significand).subtract(small.tail.differs(0).zeroExtend()));
  const differenceTail = at.hold(i64(0).subtract(small.tail));
  const spare = at.hold(difference.leadingZeros());
  const cancels = at.hold(subtracts.and(difference.equals(0)));
  at.failIf(cancels.and(differenceTail.differs(0)));
  const normalized = difference.shiftLeft(spare).or(differenceTail.shiftRight(1).shiftRight(spare.not()));

  return {
    // Terms that cancel give +0.
    sign: at.hold(at.choose(swaps, y.sign, x.sign).and(cancels.xor(1))),
    exponent: at.choose(subtracts, exponent.subtract(spare.low()), exponent.add(carry.low())),
    significand: at.choose(subtracts, normalized, sum.shiftRight(carry).or(carried)),
    tail: at.choose(subtracts, differenceTail.shiftLeft(spare), sumTail),
  };
}

/** All 128 bits. */
function product(at: Attempt, a: I64, b: I64): { readonly high: I64; readonly low: I64 } {
  const first = at.hold(
    upper(a)
      .multiply(lower(b))
      .add(upper(lower(a).multiply(lower(b)))),
  );
  const second = lower(a).multiply(upper(b)).add(lower(first));
  return {
    high: at.hold(upper(a).multiply(upper(b)).add(upper(first)).add(upper(second))),
    low: at.hold(a.multiply(b)),
  };
}

export function multiply(at: Attempt, x: Unpacked, y: Unpacked): Unrounded {
  const { high, low } = product(at, x.significand, y.significand);
  const spare = at.hold(high.not().shiftRight(63));
  return {
    sign: at.hold(x.sign.xor(y.sign)),
    exponent: at.hold(
      x.exponent
        .add(y.exponent)
        .subtract(BIAS - 1)
        .subtract(spare.low()),
    ),
    significand: at.hold(high.shiftLeft(spare).or(low.shiftRight(63).and(spare))),
    tail: at.hold(low.shiftLeft(spare)),
  };
}

/**
 * One step of long division in base 2 ** 32, with `rest` below the divisor. The guess from the
 * divisor's upper half is at most two too large (Knuth, volume 2, 4.3.1).
 */
function divisionStep(
  at: Attempt,
  rest: I64,
  next: I64,
  divisor: I64,
): { readonly digit: I64; readonly rest: I64 } {
  const guess = at.hold(rest.divideUnsigned(upper(divisor)));
  const owed = at.hold(guess.multiply(lower(divisor)));
  const held = at.hold(
    rest
      .subtract(guess.multiply(upper(divisor)))
      .shiftLeft(32)
      .or(next),
  );
  const isShort = at.hold(held.below(owed));
  const excess = at.hold(isShort.add(isShort.and(divisor.below(owed.subtract(held)))).zeroExtend());
  return { digit: guess.subtract(excess), rest: at.hold(held.subtract(owed).add(divisor.multiply(excess))) };
}

/** A quotient or a root is never exactly between two numbers, so its tail need only say on which side it lies. */
const tailOf = (at: Attempt, isInexact: I32, isAboveHalf: I32): I64 =>
  at.hold(isAboveHalf.zeroExtend().shiftLeft(63).or(isInexact.zeroExtend()));

export function divide(at: Attempt, x: Unpacked, y: Unpacked): Unrounded {
  const divisor = y.significand;
  at.failIf(divisor.equals(0));
  const halves = at.hold(divisor.notAbove(x.significand).zeroExtend());
  const first = divisionStep(
    at,
    at.hold(x.significand.shiftRight(halves)),
    x.significand.and(halves).shiftLeft(31),
    divisor,
  );
  const { digit, rest } = divisionStep(at, first.rest, i64(0), divisor);
  return {
    sign: at.hold(x.sign.xor(y.sign)),
    exponent: at.hold(
      x.exponent
        .subtract(y.exponent)
        .add(BIAS - 1)
        .add(halves.low()),
    ),
    significand: at.hold(first.digit.shiftLeft(32).or(digit)),
    tail: tailOf(at, rest.differs(0), divisor.subtract(rest).below(rest)),
  };
}

/** The host's root gives 52 bits and one step of Newton's method the rest. The remainder proves them, or it fails. */
export function squareRoot(at: Attempt, x: Unpacked): Unrounded {
  at.failIf(x.sign.or(x.significand.equals(0)));
  const isEven = at.hold(x.exponent.and(1).zeroExtend());
  const radicand = {
    high: x.significand.shiftRight(isEven),
    low: at.hold(x.significand.and(isEven).shiftLeft(63)),
  };
  const remainderOf = (root: I64): { readonly high: I64; readonly low: I64 } => {
    const { high, low } = product(at, root, root);
    const borrow = radicand.low.below(low).zeroExtend();
    return {
      high: at.hold(radicand.high.subtract(high).subtract(borrow)),
      low: at.hold(radicand.low.subtract(low)),
    };
  };
  const double = i64(1024).subtract(isEven).shiftLeft(52).or(x.significand.shiftLeft(1).shiftRight(12));
  const below = at.hold(
    float
      .squareRoot(double)
      .shiftLeft(11)
      .or(TOP_BIT)
      .subtract(2 << 11),
  );
  const error = remainderOf(below);
  const step = error.high.shiftLeft(44).or(error.low.shiftRight(20)).divideUnsigned(below.shiftRight(19));
  const root = at.hold(below.add(step));
  const { high, low } = remainderOf(root);
  const isProved = high.equals(0).or(high.equals(1).and(low.notAbove(root.shiftLeft(1))));
  at.failIf(isProved.and(root.less(0)).xor(1));
  return {
    sign: i32(0),
    exponent: at.hold(x.exponent.add(BIAS).shiftRight(1)),
    significand: root,
    tail: tailOf(at, high.or(low).differs(0), high.differs(0).or(root.below(low))),
  };
}
