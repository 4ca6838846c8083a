/** The stack frames of floating-point exceptions, and what to tell a user of each. */

import type { Exception } from "../exceptions.ts";
import { Format, type FrameTail, halves } from "../frames.ts";
import type { M68kFeatures } from "../models.ts";
import { Vector } from "../vectors.ts";
import { Exception as Enable } from "./control.ts";

const FpuFormat = { postInstruction: 3, disabled: 4, midInstruction: 9 } as const;

/** The addresses of the next instruction, and of the operand if it is in memory or else zero. */
export interface Site {
  readonly next: number;
  readonly address: number;
}

/** What a trap needs to know of the processor. */
export interface TrapContext {
  readonly features: M68kFeatures;
  readonly pc: number;
  readonly fpu: { readonly fpcr: number; readonly fpiar: number };
}

export const isCoprocessor = ({ fpu }: M68kFeatures): boolean => fpu === "68881" || fpu === "68882";

export const leftToSoftware = ({ fpu }: M68kFeatures, what: string): string =>
  `the ${fpu} leaves ${what} to software`;

/** The traps that need not have been enabled. */
const NON_MASKABLE: Readonly<Record<number, readonly [enable: number, what: string]>> = {
  [Vector.fpUnimplementedDataType]: [0, "denormalized, unnormalized and packed operands"],
  [Vector.fpOverflow]: [Enable.ovfl, "the result of an overflow"],
  [Vector.fpUnderflow]: [Enable.unfl, "the result of an underflow"],
  [Vector.fpOperandError]: [Enable.operr, "an invalid conversion to an integer"],
  [Vector.fpSignalingNan]: [Enable.snan, "an invalid conversion to an integer"],
};

function detailOf({ features, fpu }: TrapContext, vector: number): string | undefined {
  const [enable, what] = NON_MASKABLE[vector] ?? [];
  return what === undefined || fpu.fpcr & (enable as number) ? undefined : leftToSoftware(features, what);
}

const postInstruction = (address: number): FrameTail => ({
  format: FpuFormat.postInstruction,
  words: halves(address),
});

/** An earlier instruction's exception, taken in place of the current one. */
export const beforeInstruction = (cpu: TrapContext, vector: number, storeAddress?: number): Exception => ({
  vector,
  returnTo: cpu.pc,
  tail: storeAddress === undefined ? undefined : postInstruction(storeAddress),
  at: cpu.fpu.fpiar,
  detail: detailOf(cpu, vector),
});

/** A coprocessor's frame holds four internal words, of which the last two are the operand's address. */
export function afterStore(cpu: TrapContext, vector: number, { next, address }: Site): Exception {
  const tail = isCoprocessor(cpu.features)
    ? { format: FpuFormat.midInstruction, words: [...halves(cpu.pc), 0, 0, ...halves(address)] }
    : postInstruction(address);
  return { vector, returnTo: next, tail, detail: detailOf(cpu, vector) };
}

export const unimplemented = (
  { features }: TrapContext,
  what: string,
  { next, address }: Site,
  vector: number = Vector.lineF,
): Exception => ({
  vector,
  returnTo: next,
  tail: { format: Format.instructionAddress, words: halves(address) },
  detail: leftToSoftware(features, what),
});

export const disabled = ({ features, pc }: TrapContext, { next, address }: Site): Exception => ({
  vector: Vector.lineF,
  returnTo: next,
  tail: { format: FpuFormat.disabled, words: [...halves(address), ...halves(pc)] },
  detail: features.hasFpu ? "the FPU is disabled in the PCR" : `the ${features.name} has no FPU`,
});
