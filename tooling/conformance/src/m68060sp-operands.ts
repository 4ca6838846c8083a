/** Seeded operands for the 68060's package: mostly the awkward ones, which are what it exists for. */

import type { Random } from "@rtems/testing";

const BIAS = 0x3fff;
const INTEGER_BIT = 1n << 63n;
const ONES = (1n << 64n) - 1n;

export const bytesOf = (value: bigint, size: number): number[] =>
  Array.from({ length: size }, (_, index) => Number((value >> BigInt(8 * (size - 1 - index))) & 0xffn));

function significand(random: Random): bigint {
  const noise = (BigInt(random.word()) << 32n) | BigInt(random.word());
  return random.weighted(
    [4, () => noise],
    [2, () => noise & ~(ONES >> BigInt(random.pick([4, 24, 25, 53, 54, random.below(64)])))],
    [1, () => random.pick([0n, 0n, 1n, ONES, ONES - 1n, ONES << 40n, ONES << 11n]) & ONES],
  );
}

/** The 80 bits of a register. */
export function extended(random: Random): bigint {
  const near = (centre: number, spread = 3): number => centre + random.below(2 * spread + 1) - spread;
  const normal = (exponent: number): [number, bigint] => [exponent, significand(random) | INTEGER_BIT];
  const shifted = (): bigint => (significand(random) | INTEGER_BIT) >> BigInt(1 + random.below(63));
  const [exponent, bits] = random.weighted<[number, bigint]>(
    [8, () => normal(near(BIAS))],
    [4, () => normal(near(BIAS, 70))],
    [3, () => normal(near(BIAS + random.pick([127, -126, -149, 1023, -1022, -1074])))],
    [3, () => normal(near(random.pick([3, 0x7ffb, BIAS / 2 + 0.5, 1.5 * BIAS + 0.5])))],
    [2, () => normal(random.below(0x7fff))],
    [3, () => [0, shifted()]],
    [1, () => [random.pick([near(32, 31), near(BIAS, 70)]), shifted()]],
    [1, () => [0, 0n]],
    [1, () => [0x7fff, 0n]],
    [1, () => [0x7fff, significand(random) | 1n]],
  );
  return (BigInt(random.below(2) * 0x8000 + exponent) << 64n) | bits;
}

function packed(random: Random): number[] {
  const digits = (count: number): string => Array.from({ length: count }, () => random.below(10)).join("");
  const length = random.pick([17, 17, random.below(18)]);
  const mantissa = random.oneIn(4) ? digits(length).padStart(17, "0") : digits(length).padEnd(17, "0");
  const exponent = digits(random.pick([1, 2, 2, 3])).padStart(3, "0");
  const signs = random.pick(["0", "4", "8", "c"]);
  if (random.oneIn(20)) return bytesOf(BigInt(`0x${random.pick(["7", "f"])}fff0000${mantissa.slice(1)}`), 12);
  return bytesOf(BigInt(`0x${signs}${exponent}000${mantissa}`), 12);
}

/** An operand in memory, by the specifier of a command word. */
export function external(random: Random, specifier: number): number[] {
  const size = [4, 4, 12, 12, 2, 8, 1][specifier] as number;
  if (specifier === 1 || specifier === 5) return bytesOf(random.awkwardFloat(size === 4 ? 32 : 64), size);
  if (specifier === 3) return packed(random);
  if (size < 12) return bytesOf(BigInt(random.oneIn(2) ? random.awkwardWord() : random.below(40) - 20), size);
  const bits = extended(random);
  return bytesOf(((bits >> 64n) << 80n) | (bits & ONES), size);
}
