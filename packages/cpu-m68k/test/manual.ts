/** The reference manual's definitions in whole numbers, for tests to compare the processor with. */

import type { M68kModel } from "../src/index.ts";

export const SIZES = Object.entries({ b: 8, w: 16, l: 32 });

/** One model of each core that has the 68000's whole instruction set. */
export const CLASSIC_MODELS = [
  "mc68000",
  "mc68010",
  "cpu32",
  "mc68020",
  "mc68030",
  "mc68040",
  "mc68060",
] as const satisfies M68kModel[];

export const EVERY_CORE = [...CLASSIC_MODELS, "coldfire"] as const satisfies M68kModel[];

/** Values at which carries, overflows and signs change. */
export function edges(bits: number): number[] {
  const half = 2 ** (bits - 1);
  return [0, 1, 0x5a, half - 1, half, half + 1, 2 * half - 1];
}

export const edgePairs = (bits: number): [number, number][] =>
  edges(bits).flatMap((a) => edges(bits).map((b): [number, number] => [a, b]));

export const unsigned = (value: number, bits: number): number => Number(BigInt.asUintN(bits, BigInt(value)));
export const signed = (value: number, bits: number): number => Number(BigInt.asIntN(bits, BigInt(value)));

/** A data register that holds an operand, with something above it that must be neither read nor changed. */
export const inRegister = (value: number, bits: number): number =>
  0xa5c3_96e1 - unsigned(0xa5c3_96e1, bits) + unsigned(value, bits);

type Flags = Partial<Record<"X" | "N" | "Z" | "V" | "C", boolean>>;

export const flagsOf = (flags: Flags): string => [..."XNZVC"].filter((flag) => flags[flag as "X"]).join("");

/** N and Z for a result. */
export const signs = (value: number, bits: number): Flags => ({
  N: signed(value, bits) < 0,
  Z: unsigned(value, bits) === 0,
});

/** Table 3-18: `a + sign * (b + extend)`. */
export function sum(
  bits: number,
  a: number,
  sign: 1 | -1,
  b: number,
  extend = 0,
): Flags & { result: number } {
  const exact = a + sign * (b + extend);
  const result = unsigned(exact, bits);
  const V = signed(a, bits) + sign * (signed(b, bits) + extend) !== signed(result, bits);
  return { result, ...signs(result, bits), V, C: exact !== result, X: exact !== result };
}

/** Table 3-19: whether each condition holds. */
export function conditions(ccr: number): Record<string, boolean> {
  const [n, z, v, c] = [8, 4, 2, 1].map((bit) => (ccr & bit) !== 0) as [boolean, boolean, boolean, boolean];
  const tests = { t: true, hi: !c && !z, cc: !c, ne: !z, vc: !v, pl: !n, ge: n === v, gt: n === v && !z };
  const opposites = "f ls cs eq vs mi lt le".split(" ");
  return { ...tests, ...Object.fromEntries(Object.values(tests).map((holds, i) => [opposites[i], !holds])) };
}
