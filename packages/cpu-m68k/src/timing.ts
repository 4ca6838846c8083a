import type { Core } from "./models.ts";

/** Cycles, with memory that never waits. */
export interface Timing {
  /** Every instruction costs this much. */
  readonly instruction: number;
  readonly extensionWord: number;
  /** An operand access of up to a word, and of a long word. */
  readonly access: readonly [word: number, long: number];
  readonly takenBranch: number;
  readonly exception: number;
  /**
   * The costs of multiplying and dividing words and long words. Without them the core is timed by its
   * microcode: each instruction says what it spends off the bus.
   */
  readonly arithmetic?: Readonly<Record<"multiply" | "divide", readonly [word: number, long: number]>>;
}

const microcoded: Timing = {
  instruction: 4,
  extensionWord: 4,
  access: [4, 8],
  takenBranch: 4,
  exception: 30,
};

const mc68020: Timing = {
  instruction: 2,
  extensionWord: 1,
  access: [3, 3],
  takenBranch: 4,
  exception: 20,
  arithmetic: { multiply: [25, 41], divide: [42, 76] },
};

const pipelined = {
  instruction: 1,
  extensionWord: 0,
  access: [0, 0],
  takenBranch: 1,
  exception: 16,
} as const;

/** Only the 68000's is exact. The others are typical costs from a warm cache, with no overlap between instructions. */
export const TIMING: Readonly<Record<Core, Timing>> = {
  "68000": microcoded,
  "68010": microcoded,
  cpu32: { ...mc68020, access: [2, 4], arithmetic: { multiply: [24, 50], divide: [30, 46] } },
  "68020": mc68020,
  "68030": { ...mc68020, access: [2, 2] },
  "68040": { ...pipelined, arithmetic: { multiply: [15, 19], divide: [26, 43] } },
  "68060": { ...pipelined, takenBranch: 0, arithmetic: { multiply: [1, 1], divide: [21, 37] } },
  coldfire: { ...pipelined, access: [1, 1], arithmetic: { multiply: [3, 3], divide: [19, 34] } },
};
