/** The conditional tests (MC68881 manual, 4.4). */

import { ConditionCode } from "./control.ts";

/** The second sixteen are the first again, but raise BSUN if the operands were unordered. */
export const PREDICATE_NAMES: readonly string[] = [
  ...["f", "eq", "ogt", "oge", "olt", "ole", "ogl", "or", "un", "ueq", "ugt", "uge", "ult", "ule", "ne", "t"],
  ...[
    "sf",
    "seq",
    "gt",
    "ge",
    "lt",
    "le",
    "gl",
    "gle",
    "ngle",
    "ngl",
    "nle",
    "nlt",
    "nge",
    "ngt",
    "sne",
    "st",
  ],
];

export const signalsUnordered = (predicate: number): boolean => predicate >= 16;

export function predicateHolds(predicate: number, fpsr: number): boolean {
  const nan = (fpsr & ConditionCode.nan) !== 0;
  const z = (fpsr & ConditionCode.zero) !== 0;
  const n = (fpsr & ConditionCode.negative) !== 0;
  const ordered = [
    false,
    z,
    !(nan || z || n),
    z || !(nan || n),
    n && !(nan || z),
    z || (n && !nan),
    !(nan || z),
    !nan,
  ];
  // The next eight are the opposites of those, in reverse order.
  const index = predicate & 15;
  return ordered[index] ?? !ordered[15 - index];
}
