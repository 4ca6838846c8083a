/** Numbers as they stand in an instruction or in data. */

import { evaluate, type Symbols } from "./expression.ts";

export interface Bits {
  readonly bytes: number;
  readonly value: bigint;
}

export const SIZE_IN_BYTES: Readonly<Record<string, number>> = { b: 1, w: 2, l: 4, s: 4, d: 8, x: 12, p: 12 };

export const join = (...parts: readonly Bits[]): Bits =>
  parts.reduce(
    (whole, { bytes, value }) => ({
      bytes: whole.bytes + bytes,
      value: (whole.value << BigInt(8 * bytes)) | value,
    }),
    { bytes: 0, value: 0n },
  );

export const bitsOf = (bytes: number, value: number): Bits => ({
  bytes,
  value: BigInt.asUintN(8 * bytes, BigInt(value)),
});

/** A decimal number rounded to a single or a double; an extended one has a double's precision. */
function real(text: string, size: string): bigint {
  const number = Number(text);
  if (size === "p" || (Number.isNaN(number) && text !== "NaN"))
    throw new Error(`"${text}" is not a number of size .${size}`);
  const view = new DataView(new ArrayBuffer(8));
  if (size === "s") view.setFloat32(4, number);
  else view.setFloat64(0, number);
  const bits = view.getBigUint64(0);
  if (size !== "x") return bits;
  const [sign, exponent, fraction] = [bits >> 63n, (bits >> 52n) & 0x7ffn, BigInt.asUintN(52, bits)];
  if (exponent === 0x7ffn) return (sign << 95n) | (0x7fffn << 80n) | (fraction << 11n);
  if (number === 0) return sign << 95n;
  if (exponent === 0n) throw new Error("a subnormal number must be written in hexadecimal");
  return (sign << 95n) | ((exponent + 16_383n - 1023n) << 80n) | (1n << 63n) | (fraction << 11n);
}

/** The first pass has no symbols. It only measures, and a size never depends on a value. */
export class Values {
  constructor(private readonly symbols?: Symbols) {}

  /** An expression, less `from`, that must lie between two limits. */
  between(least: number, most: number, text: string, from = 0): number {
    if (this.symbols === undefined) return least;
    const value = (evaluate(text, this.symbols) - from) | 0;
    if (value < least || value > most) throw new Error(`${value} is not between ${least} and ${most}`);
    return value;
  }

  signed(bytes: number, text: string, from = 0): Bits {
    const half = 2 ** (8 * bytes - 1);
    return bitsOf(bytes, this.between(-half, half - 1, text, from));
  }

  /** An integer, signed or not. A real is a decimal number, or its bits in hexadecimal. */
  sized(size: string, text: string): Bits {
    const bytes = SIZE_IN_BYTES[size];
    if (bytes === undefined) throw new Error(`there is no size .${size}`);
    const range = 2 ** (8 * bytes);
    if ("bwl".includes(size)) return bitsOf(bytes, this.between(-range / 2, range - 1, text));
    const digits = /^(?:0x|\$)([\da-f]+)$/i.exec(text)?.[1];
    if (digits !== undefined && digits.length > 2 * bytes) throw new Error(`${text} does not fit .${size}`);
    return { bytes, value: digits === undefined ? real(text, size) : BigInt(`0x${digits}`) };
  }

  /** A short branch's displacement, in which 0 and -1 would stand for a longer one. */
  shortBranch(text: string, from: number): number {
    const distance = this.between(-128, 127, text, from);
    if (distance === 0 || distance === -1) throw new Error("a short branch cannot reach the next word");
    return distance;
  }
}
