import type { I32 } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { requireAligned } from "../isa/alignment.ts";
import { Psr, state } from "../state.ts";
import { Trap } from "../trap-types.ts";

/** How much floating-point instructions may do without the host's `Fpu`. */
export const FpuMode = {
  /** A trap is pending or being handled. */
  blocked: 0,
  /** Rounding is not to nearest, so no arithmetic. */
  software: 1,
  /** Arithmetic whose result is exact: an inexact one would trap, or be the first to set `aexc`. */
  exactOnly: 2,
  /** Arithmetic that raises no exception but inexact. */
  hardware: 3,
} as const;

export function requireFpuEnabled(cpu: Emitter): void {
  cpu.trapIf(cpu.psrHas(Psr.enableFpu).equals(0), Trap.fp_disabled);
}

export const isBlocked = ({ ir }: Emitter): I32 => ir.get(state.fpuMode).equals(FpuMode.blocked);

/** The checks that come before an FPop, a branch or a load, in the order of their traps' priorities. */
export function requireFpu(cpu: Emitter, access?: { readonly address: I32; readonly size: number }): void {
  requireFpuEnabled(cpu);
  cpu.ir.when(isBlocked(cpu), () => {
    if (access !== undefined) requireAligned(cpu, access.address, access.size);
    cpu.ir.abort(() => cpu.host.fpu.refuse());
  });
}
