import { type I32, i32 } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { icc } from "../state.ts";

/** The `cond` field of Bicc and Ticc. Adding 8 negates a condition. */
export const Condition = { never: 0, less: 3, carrySet: 5, always: 8 } as const;

export const CONDITION_NAMES: readonly string[] = "n e le l leu cs neg vs a ne g ge gu cc pos vc".split(" ");

const TESTS = [undefined, "equal", "atMost", "less", "notAbove", "carry", "negative", "overflow"] as const;

/** 1 if the condition holds, else 0. */
export function testIcc({ ir }: Emitter, condition: number): I32 {
  const test = TESTS[condition & 7];
  const holds = test === undefined ? i32(0) : icc.test(ir, test);
  return condition & Condition.always ? holds.equals(0) : holds;
}
