const BINARY32 = { exponentBits: 8, fractionBits: 23 };
const BINARY64 = { exponentBits: 11, fractionBits: 52 };

/** Seeded choices that favour the values at which arithmetic goes wrong. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b_3c6d);
  }

  /** 32 even bits, unsigned: a counter put through multiplications and shifts. */
  word(): number {
    this.state = (this.state + 0x9e37_79b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85eb_ca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2_ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  below(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  /** Calls one of the functions, with a chance in proportion to its weight. */
  weighted<Result>(...choices: readonly (readonly [weight: number, make: () => Result])[]): Result {
    return this.pick(choices.flatMap(([weight, make]) => Array<typeof make>(weight).fill(make)))();
  }

  /** Often near a power of two or its negative. */
  awkwardWord(): number {
    if (this.oneIn(3)) return this.word();
    const power = 2 ** this.pick([0, 31, 32, this.below(32)]);
    return ((this.oneIn(2) ? power : -power) + this.below(5) - 2) >>> 0;
  }

  /** The bits of a float: often zero, subnormal, huge, infinite, a NaN, or short enough to compute with exactly. */
  awkwardFloat(width: 32 | 64): bigint {
    const { exponentBits, fractionBits } = width === 32 ? BINARY32 : BINARY64;
    const top = 2 ** exponentBits - 1;
    const bias = top >> 1;
    const near = (centre: number): number => centre + this.below(5) - 2;
    const exponent = this.weighted(
      [2, () => this.pick([0, 0, top])],
      [2, () => near(this.pick([2, top - 3, bias >> 1, bias + (bias >> 1)]))],
      // The limits of an integer and of a single's precision and range.
      [2, () => near(bias + this.pick(width === 32 ? [24, 31] : [31, -126, -149, 127]))],
      [5, () => near(bias)],
      [1, () => this.below(top)],
    );
    const ones = (1n << BigInt(fractionBits)) - 1n;
    const noise = ((BigInt(this.word()) << 32n) | BigInt(this.word())) & ones;
    const fraction = this.weighted(
      [3, () => this.pick([0n, 0n, 0n, 1n, ones, ones - 1n])],
      [2, () => noise & ~(ones >> BigInt(this.below(5)))],
      [2, () => noise & ~(ones >> BigInt(this.below(fractionBits)))],
      [2, () => noise],
    );
    return (BigInt(this.below(2) * (top + 1) + exponent) << BigInt(fractionBits)) | fraction;
  }
}
