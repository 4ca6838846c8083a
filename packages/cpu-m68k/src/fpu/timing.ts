/** Typical cycles, from each manual's timing tables. An instruction's overlap with the next is not modelled. */

import type { M68kFeatures } from "../models.ts";
import type { Format } from "./arithmetic/formats.ts";
import type { Operation } from "./arithmetic/operations.ts";
import { isCoprocessor } from "./traps.ts";

/** Beyond the one cycle of any instruction, on the 68040 and on the 68060. */
const PIPELINED: Readonly<Record<string, readonly [number, number]>> = {
  fadd: [2, 2],
  fsub: [2, 2],
  fcmp: [2, 0],
  fmul: [4, 2],
  fsglmul: [4, 2],
  fdiv: [37, 36],
  fsgldiv: [37, 36],
  fsqrt: [102, 67],
  fint: [0, 2],
  fintrz: [0, 2],
};

/** What a coprocessor spends on converting an operand as it reads it, and as it stores it. */
const CONVERSION: Readonly<Record<Format["suffix"], readonly [number, number]>> = {
  b: [24, 95],
  w: [24, 95],
  l: [24, 95],
  s: [16, 75],
  d: [18, 78],
  x: [14, 60],
  p: [830, 2000],
};

/** For `fmovecr`, a conditional, and each register that is moved without conversion. */
const COPROCESSOR_STEP = 20;

export const stepCycles = (features: M68kFeatures): number =>
  isCoprocessor(features) ? COPROCESSOR_STEP : 1;

export function operationCycles(features: M68kFeatures, operation: Operation, format?: Format): number {
  if (isCoprocessor(features)) return operation.cycles + (format ? CONVERSION[format.suffix][0] : 0);
  return PIPELINED[operation.family]?.[features.fpu === "68040" ? 0 : 1] ?? 0;
}

export const storeCycles = (features: M68kFeatures, { suffix }: Format): number =>
  isCoprocessor(features) ? CONVERSION[suffix][1] : 1;
