/** A byte or a word travels in the low bits of a value, and the bits above it may be anything. */

import type { I32 } from "@rtems/translator";

export type Size = 1 | 2 | 4;

export const SUFFIX: Readonly<Record<Size, string>> = { 1: "b", 2: "w", 4: "l" };

const maskOf = (size: Size): number => -1 >>> (32 - 8 * size);

export const unsigned = (value: I32, size: Size): I32 => (size === 4 ? value : value.and(maskOf(size)));

export function signed(value: I32, size: Size): I32 {
  if (size === 4) return value;
  return size === 2 ? value.signExtendHalf() : value.signExtendByte();
}

/** In the top bits, where 32-bit arithmetic gives the condition codes of any size. */
export const raised = (value: I32, size: Size): I32 => value.shiftLeft(32 - 8 * size);

/** A data register after `value` is written to it. */
export const merged = (register: I32, value: I32, size: Size): I32 =>
  size === 4 ? value : register.and(~maskOf(size)).or(unsigned(value, size));
