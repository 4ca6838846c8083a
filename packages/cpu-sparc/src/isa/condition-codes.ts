/**
 * The integer condition codes, kept lazily: as the operands of the last operation that set them. The
 * compiler sees which operation that was, and so turns a compare and its branch into one comparison.
 */

import { type I32, i32, type Operand, select } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { state } from "../state.ts";

/** `bits` means that `iccLeft` holds N, Z, V and C themselves. */
export const IccSource = { bits: 0, subtraction: 1, addition: 2 } as const;

export interface Icc {
  readonly n: I32;
  readonly z: I32;
  readonly v: I32;
  readonly c: I32;
}

function record(cpu: Emitter, source: number, left: I32, right: Operand<"i32">): void {
  cpu.ir.set(state.iccSource, source);
  cpu.ir.set(state.iccLeft, left);
  cpu.ir.set(state.iccRight, right);
}

export const setIccBySubtraction = (cpu: Emitter, a: I32, b: I32): void =>
  record(cpu, IccSource.subtraction, a, b);
export const setIccByAddition = (cpu: Emitter, a: I32, b: I32): void => record(cpu, IccSource.addition, a, b);
/** N and Z from the result, V and C clear: the same as subtracting zero from it. */
export const setIccByResult = (cpu: Emitter, result: I32): void =>
  record(cpu, IccSource.subtraction, result, 0);
export const setIccBits = (cpu: Emitter, nzvc: I32): void => record(cpu, IccSource.bits, nzvc, 0);
export const setIcc = (cpu: Emitter, icc: Icc): void => setIccBits(cpu, pack(icc));

/** The codes of `result = a + b`, with or without a carry in. */
export function iccOfSum(a: I32, b: I32, result: I32): Icc {
  const v = a.xor(result).and(b.xor(result)).shiftRight(31);
  const c = a.and(b).or(a.or(b).and(result.not())).shiftRight(31);
  return { n: result.less(0), z: result.equals(0), v, c };
}

/** The codes of `result = a - b`, with or without a borrow. */
export function iccOfDifference(a: I32, b: I32, result: I32): Icc {
  const v = a.xor(b).and(a.xor(result)).shiftRight(31);
  const c = a.not().and(b).or(a.not().or(b).and(result)).shiftRight(31);
  return { n: result.less(0), z: result.equals(0), v, c };
}

const pack = ({ n, z, v, c }: Icc): I32 => n.shiftLeft(3).or(z.shiftLeft(2)).or(v.shiftLeft(1)).or(c);

/** N, Z, V and C as the four bits that the PSR has. */
export function packedIcc(source: I32, left: I32, right: I32): I32 {
  const lazy = select(
    source.equals(IccSource.subtraction),
    pack(iccOfDifference(left, right, left.subtract(right))),
    pack(iccOfSum(left, right, left.add(right))),
  );
  return select(source, lazy, left);
}

export const readIcc = ({ ir }: Emitter): I32 =>
  packedIcc(ir.get(state.iccSource), ir.get(state.iccLeft), ir.get(state.iccRight));

/** The `cond` field of Bicc and Ticc. Adding 8 negates a condition. */
export const Condition = { never: 0, less: 3, carrySet: 5, always: 8 } as const;

export const CONDITION_NAMES: readonly string[] = "n e le l leu cs neg vs a ne g ge gu cc pos vc".split(" ");

interface Test {
  /** Bit NZVC of this mask says whether the condition holds for those codes. */
  readonly truth: number;
  afterSubtraction(a: I32, b: I32): I32;
  afterAddition(a: I32, b: I32): I32;
}

const [N, Z, V, C] = [0xff00, 0xf0f0, 0xcccc, 0xaaaa];
const exactSum = (a: I32, b: I32) => a.signExtend().add(b.signExtend());

const TESTS: readonly Test[] = [
  { truth: Z, afterSubtraction: (a, b) => a.equals(b), afterAddition: (a, b) => a.add(b).equals(0) },
  {
    truth: Z | (N ^ V),
    afterSubtraction: (a, b) => a.atMost(b),
    afterAddition: (a, b) => exactSum(a, b).atMost(0),
  },
  { truth: N ^ V, afterSubtraction: (a, b) => a.less(b), afterAddition: (a, b) => exactSum(a, b).less(0) },
  {
    truth: C | Z,
    afterSubtraction: (a, b) => a.notAbove(b),
    afterAddition: (a, b) => a.add(b).below(a).or(a.add(b).equals(0)),
  },
  { truth: C, afterSubtraction: (a, b) => a.below(b), afterAddition: (a, b) => a.add(b).below(a) },
  { truth: N, afterSubtraction: (a, b) => a.subtract(b).less(0), afterAddition: (a, b) => a.add(b).less(0) },
  {
    truth: V,
    afterSubtraction: (a, b) => iccOfDifference(a, b, a.subtract(b)).v,
    afterAddition: (a, b) => iccOfSum(a, b, a.add(b)).v,
  },
];

/** 1 if the condition holds, else 0. */
export function testIcc({ ir }: Emitter, condition: number): I32 {
  const test = TESTS[(condition & 7) - 1];
  if (test === undefined) return i32(condition === Condition.always ? 1 : 0);
  const source = ir.get(state.iccSource);
  const left = ir.get(state.iccLeft);
  const right = ir.get(state.iccRight);
  const holds = select(
    source.equals(IccSource.subtraction),
    test.afterSubtraction(left, right),
    select(source, test.afterAddition(left, right), i32(test.truth).bits(left)),
  );
  return condition & Condition.always ? holds.equals(0) : holds;
}
