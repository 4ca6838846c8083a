/** The condition code register and the conditional tests (Programmer's Reference Manual, 3.6). */

import { ConditionCodes, type Flags, type I32, i32 } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { conditionCodes, Sr, state } from "../state.ts";
import { raised, type Size } from "./sizes.ts";

export const CONDITION_NAMES: readonly string[] = "t f hi ls cc cs ne eq vc vs pl mi ge lt gt le".split(" ");

/** Each pair of conditions is one of these negated, then plain. */
const TESTS = [undefined, "notAbove", "carry", "equal", "overflow", "negative", "less", "atMost"] as const;

/** 1 if the condition holds, else 0. */
export function testCondition(cpu: Emitter, condition: number): I32 {
  const test = TESTS[condition >> 1];
  const holds = test === undefined ? i32(0) : conditionCodes.test(cpu, test);
  return condition & 1 ? holds : holds.equals(0);
}

export const readCcr = (cpu: Emitter): I32 =>
  conditionCodes.bits(cpu).or(cpu.get(state.extend).shiftLeft(Sr.extendShift));

export function writeCcr(cpu: Emitter, ccr: I32): void {
  conditionCodes.setBits(cpu, ccr.and(0xf));
  cpu.set(state.extend, ccr.bits(Sr.extendShift));
}

/** N and Z from the result, V and C clear. */
export const setByResult = (cpu: Emitter, result: I32, size: Size): void =>
  conditionCodes.setByResult(cpu, raised(result, size));

export const setByComparison = (cpu: Emitter, a: I32, b: I32, size: Size): void =>
  conditionCodes.setBySubtraction(cpu, raised(a, size), raised(b, size));

export const flagsOf = (result: I32, size: Size): Flags => {
  const top = raised(result, size);
  return { n: top.less(0), z: top.equals(0), v: i32(0), c: i32(0) };
};

/** Sets some of N, Z, V and C, and keeps the others. */
export function setFlags(cpu: Emitter, { n, z, v, c }: Partial<Flags>): void {
  conditionCodes.set(cpu, {
    n: n ?? conditionCodes.test(cpu, "negative"),
    z: z ?? conditionCodes.test(cpu, "equal"),
    v: v ?? conditionCodes.test(cpu, "overflow"),
    c: c ?? conditionCodes.test(cpu, "carry"),
  });
}

/** For one step of multiple-precision arithmetic: X takes the carry, and Z can only be cleared. */
export function setExtendedFlags(cpu: Emitter, flags: Flags): void {
  const c = cpu.hold(flags.c);
  setFlags(cpu, { ...flags, c, z: flags.z.and(conditionCodes.test(cpu, "equal")) });
  cpu.set(state.extend, c);
}

/** An operation on two operands of a size, which sets the condition codes. */
export type Operation = (cpu: Emitter, destination: I32, source: I32, size: Size) => I32;

export const add: Operation = (cpu, destination, source, size) => {
  const a = cpu.hold(raised(destination, size));
  const b = cpu.hold(raised(source, size));
  conditionCodes.setByAddition(cpu, a, b);
  cpu.set(state.extend, a.add(b).below(b));
  return destination.add(source);
};

export const subtract: Operation = (cpu, destination, source, size) => {
  const a = cpu.hold(raised(destination, size));
  const b = cpu.hold(raised(source, size));
  conditionCodes.setBySubtraction(cpu, a, b);
  cpu.set(state.extend, a.below(b));
  return destination.subtract(source);
};

const withExtend =
  (combine: "add" | "subtract", flagsFor: typeof ConditionCodes.ofSum): Operation =>
  (cpu, destination, source, size) => {
    const result = cpu.hold(destination[combine](source)[combine](cpu.get(state.extend)));
    setExtendedFlags(cpu, flagsFor(raised(destination, size), raised(source, size), raised(result, size)));
    return result;
  };

export const addExtended: Operation = withExtend("add", ConditionCodes.ofSum);
export const subtractExtended: Operation = withExtend("subtract", ConditionCodes.ofDifference);
