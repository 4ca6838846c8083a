/**
 * Compiled code counts cycles and instructions with one subtraction from one 64-bit meter: the
 * cycles left in its upper bits, a countdown of instructions below them.
 */

const SHIFT = 23;
const UNIT = 2 ** SHIFT;

/** The longest run. An instruction costs a cycle or more, so the countdown cannot borrow. */
export const MAX_BUDGET: number = UNIT - 1;

/**
 * Compiled code goes on only while more than this many cycles are left, and looks again before it
 * has spent that many. The interpreter runs the last few instructions before a deadline, so the
 * deadline falls on the same instruction in both tiers.
 */
export const SLACK = 32;

export interface Cost {
  readonly cycles: number;
  readonly instructions: number;
}

export const fullMeter = (budget: number): number => budget * UNIT + (UNIT - 1);

export const meterUnits = ({ cycles, instructions }: Cost): bigint => BigInt(cycles * UNIT + instructions);

/** The least reading at which more than `cycles` are left. */
export const readingAbove = (cycles: number): bigint => BigInt((cycles + 1) * UNIT);

export function spent(budget: number, reading: number): Cost {
  const left = Math.floor(reading / UNIT);
  return { cycles: budget - left, instructions: UNIT - 1 - (reading - left * UNIT) };
}
