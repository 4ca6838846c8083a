/** Extended numbers for tests, as the 80 bits that the processor shows its registers in. */

export const NAN = 0x7fff_ffff_ffff_ffff_ffffn;
export const INFINITY = 0x7fff_0000_0000_0000_0000n;
export const LARGEST = 0x7ffe_ffff_ffff_ffff_ffffn;
export const SMALLEST_NORMAL = 0x0000_8000_0000_0000_0000n;
export const SIGNALING = 0x7fff_0000_0000_0000_0001n;

/** Of a normal number or a zero. */
export function real(value: number): bigint {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  const bits = view.getBigUint64(0);
  const sign = (bits >> 63n) << 79n;
  if (value === 0) return sign;
  const exponent = ((bits >> 52n) & 0x7ffn) + 0x3c00n;
  return sign | (exponent << 64n) | (1n << 63n) | (BigInt.asUintN(52, bits) << 11n);
}

/** As it lies in memory. */
export const image = (bits: bigint): number[] =>
  [(bits >> 64n) << 16n, bits >> 32n, bits].map((long) => Number(BigInt.asUintN(32, long)));

export const [BSUN, SNAN, OPERR, OVFL, UNFL, DZ, INEX2, INEX1] = [
  0x8000, 0x4000, 0x2000, 0x1000, 0x800, 0x400, 0x200, 0x100,
] as const;

/** The long words of an exception frame that follow its format word. */
export function tailOf({ words }: { readonly words: readonly number[] }): number[] {
  const rest = words.slice(4);
  return rest.flatMap((word, index) => (index & 1 ? [] : [word * 0x1_0000 + (rest[index + 1] as number)]));
}
