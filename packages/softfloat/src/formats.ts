/** From the top bit down: the sign, the biased exponent, the significand (IEEE 754-2008, 3.4). */
export interface Format {
  /** The size of a bit pattern. */
  readonly width: number;
  readonly exponentBits: number;
  /** The bits of the significand, counting the leading one whether or not it is stored. */
  readonly precision: number;
}

export const binary32: Format = { width: 32, exponentBits: 8, precision: 24 };
export const binary64: Format = { width: 64, exponentBits: 11, precision: 53 };
/** Stores the significand's leading bit. Exponent fields 0 and 1 have the same scale, as on the x87. */
export const extended80: Format = { width: 80, exponentBits: 15, precision: 64 };
export const binary128: Format = { width: 128, exponentBits: 15, precision: 113 };

/** The standard's emax, which is also the bias. */
export function maxExponent(format: Format): number {
  return (1 << (format.exponentBits - 1)) - 1;
}

/** The standard's emin. */
export function minExponent(format: Format): number {
  return 1 - maxExponent(format);
}
