/** Exception vectors and stack frames, as each processor's manual gives them. */

import type { M68kFeatures } from "../src/index.ts";

export const Vector = {
  busError: 2,
  addressError: 3,
  illegal: 4,
  zeroDivide: 5,
  chk: 6,
  trapcc: 7,
  privilege: 8,
  trace: 9,
  lineA: 10,
  lineF: 11,
  formatError: 14,
  /** Plus the level. */
  autovector: 24,
  /** Plus the number in the instruction. */
  trap: 32,
  unimplementedAddress: 60,
  unimplementedInteger: 61,
} as const;

/** The length in words of each format. */
export const FRAME_WORDS: Readonly<Record<number, number>> = {
  ...{ 0: 4, 1: 4, 2: 6, 3: 6, 4: 8, 7: 30, 8: 29 },
  ...{ 9: 10, 10: 16, 11: 46, 12: 12 },
};

export interface Frame {
  readonly sr: number;
  readonly pc: number;
  /** The 68000 has none. ColdFire's is 4 plus the misalignment of the stack. */
  readonly format: number | undefined;
  readonly words: readonly number[];
}

export function readFrame(
  core: M68kFeatures["core"],
  vector: number,
  read: (count: number) => number[],
): Frame {
  const frame = (format: number | undefined, length: number, srAt: number): Frame => {
    const words = read(length);
    const [sr = 0, high = 0, low = 0] = words.slice(srAt);
    return { sr, pc: high * 0x1_0000 + low, format, words };
  };
  if (core === "68000")
    return vector <= Vector.addressError ? frame(undefined, 7, 4) : frame(undefined, 3, 0);
  if (core === "coldfire") return frame((read(1)[0] as number) >> 12, 4, 1);
  const format = (read(4)[3] as number) >> 12;
  return frame(format, FRAME_WORDS[format] ?? 4, 0);
}
