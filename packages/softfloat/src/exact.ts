/** The number ±significand × 2^exponent, with no limit on precision or range. Zero keeps its sign. */
export interface Exact {
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

/** Of a positive number. */
export function bitLength(n: bigint): number {
  const digits = n.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(Number.parseInt(digits.charAt(0), 16));
}

export function signedSignificand({ negative, significand }: Exact): bigint {
  return negative ? -significand : significand;
}

/** The significand of `x` when written with another exponent. A greater one truncates it. */
export function significandAt(x: Exact, exponent: number): bigint {
  return x.significand << BigInt(x.exponent - exponent);
}

/** If the terms cancel, the sign is that of `x`. */
export function sum(x: Exact, y: Exact): Exact {
  const exponent = Math.min(x.exponent, y.exponent);
  const first = significandAt(x, exponent);
  const second = significandAt(y, exponent);
  if (x.negative === y.negative) return { negative: x.negative, significand: first + second, exponent };
  if (first >= second) return { negative: x.negative, significand: first - second, exponent };
  return { negative: y.negative, significand: second - first, exponent };
}

export function product(x: Exact, y: Exact): Exact {
  return {
    negative: x.negative !== y.negative,
    significand: x.significand * y.significand,
    exponent: x.exponent + y.exponent,
  };
}

/** x - ny, where n is the integer nearest to x / y and even in a tie (IEEE 754-2008, 5.3.1). */
export function remainder(x: Exact, y: Exact): Exact {
  const exponent = Math.min(x.exponent, y.exponent);
  const dividend = significandAt(x, exponent);
  const divisor = significandAt(y, exponent);
  const whole = dividend / divisor;
  const rest = dividend - whole * divisor;
  const overshoots = 2n * rest > divisor || (2n * rest === divisor && (whole & 1n) === 1n);
  return { negative: x.negative !== overshoots, significand: overshoots ? divisor - rest : rest, exponent };
}

// A quotient or a root may never end. These return more than `precision` bits of it and then a
// sticky bit, set if anything was cut off. That rounds to `precision` bits as the true value would.

export function quotient(x: Exact, y: Exact, precision: number): Exact {
  const scale = precision + 1 + bitLength(y.significand);
  const dividend = x.significand << BigInt(scale);
  const whole = dividend / y.significand;
  return {
    negative: x.negative !== y.negative,
    significand: (whole << 1n) | (whole * y.significand === dividend ? 0n : 1n),
    exponent: x.exponent - y.exponent - scale - 1,
  };
}

/** Of a positive number. */
export function squareRoot(x: Exact, precision: number): Exact {
  const scale = 2 * precision + (x.exponent & 1);
  const radicand = x.significand << BigInt(scale);
  const root = integerSquareRoot(radicand);
  return {
    negative: false,
    significand: (root << 1n) | (root * root === radicand ? 0n : 1n),
    exponent: (x.exponent - scale) / 2 - 1,
  };
}

/** Newton's method, which from above falls steadily to the floor of the root. */
function integerSquareRoot(n: bigint): bigint {
  let root = 1n << BigInt((bitLength(n) + 1) >> 1);
  for (;;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}
