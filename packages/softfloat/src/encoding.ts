import type { Exact } from "./exact.ts";
import { type Format, maxExponent } from "./formats.ts";

export type FloatClass = "zero" | "subnormal" | "normal" | "infinity" | "quietNaN" | "signalingNaN";

/** A decoded bit pattern. For an infinity or a NaN, the significand is the fraction field. */
export interface Operand extends Exact {
  readonly kind: FloatClass;
}

function significandFieldBits(format: Format): number {
  return format.width - 1 - format.exponentBits;
}

/** The exponent field of infinities and NaNs. */
function specialExponent(format: Format): number {
  return (1 << format.exponentBits) - 1;
}

function leadingBit(format: Format): bigint {
  return 1n << BigInt(format.precision - 1);
}

/** The fraction's top bit (IEEE 754-2008, 6.2.1). */
function quietBit(format: Format): bigint {
  return 1n << BigInt(format.precision - 2);
}

/**
 * A stored leading bit may disagree with the exponent. As on the 68881, such a pattern is taken at
 * its face value, and the bit is ignored in infinities and NaNs.
 */
export function decode(format: Format, bits: bigint): Operand {
  const fieldBits = significandFieldBits(format);
  const signAndExponent = Number(bits >> BigInt(fieldBits));
  const negative = ((signAndExponent >> format.exponentBits) & 1) === 1;
  const biased = signAndExponent & specialExponent(format);

  if (biased === specialExponent(format)) {
    const fraction = BigInt.asUintN(format.precision - 1, bits);
    const kind = fraction === 0n ? "infinity" : fraction >= quietBit(format) ? "quietNaN" : "signalingNaN";
    return { kind, negative, significand: fraction, exponent: 0 };
  }

  const leading = leadingBit(format);
  const field = BigInt.asUintN(fieldBits, bits);
  const significand = fieldBits < format.precision && biased !== 0 ? field | leading : field;
  if (significand === 0n) return { kind: "zero", negative, significand, exponent: 0 };
  const scale = Math.max(biased, 1);
  const isNormal = significand >= leading || significand << BigInt(scale - 1) >= leading;
  const exponent = scale - maxExponent(format) - (format.precision - 1);
  return { kind: isNormal ? "normal" : "subnormal", negative, significand, exponent };
}

export function classify(format: Format, bits: bigint): FloatClass {
  return decode(format, bits).kind;
}

export function isNotANumber({ kind }: Operand): boolean {
  return kind === "quietNaN" || kind === "signalingNaN";
}

/** Drops the significand's leading bit if the format does not store it. */
function assemble(format: Format, negative: boolean, biased: number, significand: bigint): bigint {
  const fieldBits = significandFieldBits(format);
  const signAndExponent = (negative ? 1 << format.exponentBits : 0) | biased;
  return (BigInt(signAndExponent) << BigInt(fieldBits)) | BigInt.asUintN(fieldBits, significand);
}

/** The significand must have exactly `precision` bits, or fewer with the exponent of the subnormals. */
export function encode(format: Format, { negative, significand, exponent }: Exact): bigint {
  const isNormal = significand >= leadingBit(format);
  const biased = isNormal ? exponent + format.precision - 1 + maxExponent(format) : 0;
  return assemble(format, negative, biased, significand);
}

export function zero(format: Format, negative: boolean): bigint {
  return assemble(format, negative, 0, 0n);
}

export function largestFinite(format: Format, negative: boolean): bigint {
  return assemble(format, negative, specialExponent(format) - 1, 2n * leadingBit(format) - 1n);
}

export function infinity(format: Format, negative: boolean): bigint {
  return assemble(format, negative, specialExponent(format), leadingBit(format));
}

export function quieted(format: Format, nan: bigint): bigint {
  return nan | quietBit(format);
}
