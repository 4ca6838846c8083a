/** The V8 manual's definitions in whole numbers, for tests to compare the processor with. */

/** Words at which carries, overflows and signs change. */
export const EDGES: readonly number[] = [
  0, 1, 2, 4, 0x1234_5678, 0x7fff_fffc, 0x7fff_ffff, 0x8000_0000, 0x8000_0001, 0xffff_fffc, 0xffff_ffff,
];

export const EDGE_PAIRS: readonly (readonly [number, number])[] = EDGES.flatMap((a) =>
  EDGES.map((b) => [a, b] as const),
);

export interface Outcome {
  readonly result: number;
  readonly icc: string;
}

export function outcome(value: number, overflow = false, carry = false): Outcome {
  const result = value >>> 0;
  const codes = [result >= 2 ** 31, result === 0, overflow, carry];
  return { result, icc: [..."NZVC"].filter((_, index) => codes[index]).join("") };
}

/** B.13, for unsigned operands. */
export function sum(a: number, b: number, carry = 0): Outcome {
  const signed = (a | 0) + (b | 0) + carry;
  return outcome(signed, signed !== (signed | 0), a + b + carry >= 2 ** 32);
}

/** B.15, for unsigned operands. */
export function difference(a: number, b: number, borrow = 0): Outcome {
  const signed = (a | 0) - (b | 0) - borrow;
  return outcome(signed, signed !== (signed | 0), a - b - borrow < 0);
}

/** All sixteen values of `icc`. */
export const ALL_ICC: readonly string[] = Array.from({ length: 16 }, (_, bits) =>
  [..."NZVC"].filter((_, index) => bits & (8 >> index)).join(""),
);

/** B.21: whether each condition holds. */
export function conditions(icc: string): Record<string, boolean> {
  const [n, z, v, c] = [icc.includes("N"), icc.includes("Z"), icc.includes("V"), icc.includes("C")];
  return {
    a: true,
    n: false,
    ne: !z,
    e: z,
    g: !(z || n !== v),
    le: z || n !== v,
    ge: n === v,
    l: n !== v,
    gu: !(c || z),
    leu: c || z,
    cc: !c,
    cs: c,
    pos: !n,
    neg: n,
    vc: !v,
    vs: v,
  };
}
