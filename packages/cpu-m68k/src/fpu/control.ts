/** The control and status registers (MC68881 manual, 2.2 and 2.3). */

import { Vector } from "../vectors.ts";

/** The exception byte of the FPSR and the enable byte of the FPCR, from the highest priority down. */
export const Exception = {
  bsun: 0x8000,
  snan: 0x4000,
  operr: 0x2000,
  ovfl: 0x1000,
  unfl: 0x0800,
  dz: 0x0400,
  inex2: 0x0200,
  inex1: 0x0100,
} as const;

export const Accrued = { iop: 0x80, ovfl: 0x40, unfl: 0x20, dz: 0x10, inex: 0x08 } as const;

export const ConditionCode = {
  negative: 0x0800_0000,
  zero: 0x0400_0000,
  infinity: 0x0200_0000,
  nan: 0x0100_0000,
} as const;

export const Fpsr = {
  conditionCodes: 0x0f00_0000,
  conditionShift: 24,
  quotient: 0x00ff_0000,
  quotientShift: 16,
  exceptions: 0xff00,
  implemented: 0x0fff_fff8,
} as const;

export const Fpcr = { enables: 0xff00, precision: 0xc0, rounding: 0x30, implemented: 0xfff0 } as const;

/** What an instruction's exceptions add to the accrued byte (2.3.4). */
export function accrue(exceptions: number): number {
  const has = (bits: number): boolean => (exceptions & bits) !== 0;
  return (
    (has(Exception.bsun | Exception.snan | Exception.operr) ? Accrued.iop : 0) |
    (has(Exception.ovfl) ? Accrued.ovfl : 0) |
    (has(Exception.unfl) && has(Exception.inex2) ? Accrued.unfl : 0) |
    (has(Exception.dz) ? Accrued.dz : 0) |
    (has(Exception.inex1 | Exception.inex2 | Exception.ovfl) ? Accrued.inex : 0)
  );
}

const VECTORS = [
  [Exception.bsun, Vector.fpUnordered],
  [Exception.snan, Vector.fpSignalingNan],
  [Exception.operr, Vector.fpOperandError],
  [Exception.ovfl, Vector.fpOverflow],
  [Exception.unfl, Vector.fpUnderflow],
  [Exception.dz, Vector.fpDivideByZero],
  [Exception.inex2 | Exception.inex1, Vector.fpInexact],
] as const;

/** The trap that exceptions cause, if any is enabled. Even an exact overflow counts as inexact (6.1.7). */
export function vectorFor(exceptions: number, enables: number): number | undefined {
  const trapping = (exceptions & Exception.ovfl ? exceptions | Exception.inex2 : exceptions) & enables;
  return trapping === 0 ? undefined : VECTORS.find(([bits]) => trapping & bits)?.[1];
}

/** The bits of `fpuAttention`: the reasons why an instruction needs more than arithmetic. */
export const Attention = {
  /** An exception is enabled. */
  enabled: 1,
  /** Nothing has used the FPU since it was reset. */
  null: 2,
  /** `fsave` would show what an earlier instruction left. */
  frame: 4,
  pending: 8,
  /** By the 68060's PCR. */
  disabled: 16,
} as const;
