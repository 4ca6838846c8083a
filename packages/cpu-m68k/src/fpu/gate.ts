/** The checks that come before a floating-point instruction, and the traps of those that a model lacks. */

import { type I32, i32 } from "@rtems/translator";
import { isMemory, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import type { Exception } from "../exceptions.ts";
import type { M68kFeatures } from "../models.ts";
import { effectiveAddress } from "../operands.ts";
import { state } from "../state.ts";
import { Vector } from "../vectors.ts";
import { Attention } from "./control.ts";
import {
  disabled,
  isCoprocessor,
  leftToSoftware,
  type Site,
  type TrapContext,
  unimplemented,
} from "./traps.ts";

/** An instruction's operand outside the FPU. */
export interface External {
  readonly ea: Operand;
  readonly bytes: number;
}

/** A 68040 or 68060 without its FPU still decodes the instructions, to help an emulator. */
export const decodesFpu = (features: M68kFeatures): boolean =>
  features.hasFpu || (features.fpu !== undefined && !isCoprocessor(features));

export const is68060 = ({ features }: Emitter): boolean => features.fpu === "68060";

/**
 * The address that a trap stacks for an operand that it leaves to software, without stepping the
 * register. Of twelve bytes at `-(An)`, the 68060 has come only to the last four.
 */
export function stackedAddress(cpu: Emitter, operand: External | undefined): I32 {
  if (operand === undefined || !isMemory(operand.ea)) return i32(0);
  const address = effectiveAddress(cpu, operand.ea, operand.bytes);
  cpu.undo();
  return is68060(cpu) && operand.ea.mode === "-(An)" && operand.bytes === 12 ? address.add(8) : address;
}

function raise(cpu: Emitter, address: I32, describe: (context: TrapContext, site: Site) => Exception): void {
  const { host } = cpu;
  cpu.abort(
    (next: number, address: number) => host.fpu.raise(describe, { next, address }),
    cpu.next,
    address,
  );
}

const whenNeeded = (cpu: Emitter, attention: number, body: () => void): void =>
  cpu.when(cpu.get(state.fpuAttention).and(attention), body);

/** For `fsave` and `frestore`, which take no pending exception. */
export function requireEnabled(cpu: Emitter, operand?: External): void {
  const refuse = (): void => raise(cpu, stackedAddress(cpu, operand), disabled);
  if (!cpu.features.hasFpu) refuse();
  else if (is68060(cpu)) whenNeeded(cpu, Attention.disabled, refuse);
}

/**
 * Takes a pending exception first. `unaddressable` names a form that the 68060 traps as an unimplemented
 * effective address, which it does even with its FPU disabled.
 */
export function requireFpu(cpu: Emitter, operand?: External, unaddressable?: string | false): void {
  const { fpu } = cpu.host;
  whenNeeded(cpu, Attention.pending, () => cpu.abort(() => fpu.takePendingException()));
  if (unaddressable && is68060(cpu) && cpu.features.hasFpu)
    cpu.refuse(Vector.unimplementedEffectiveAddress, leftToSoftware(cpu.features, unaddressable));
  requireEnabled(cpu, operand);
}

/** Ends the null state, for an instruction that does not call the host. */
export function markUsed(cpu: Emitter): void {
  cpu.set(state.fpuAttention, cpu.get(state.fpuAttention).and(~Attention.null));
}

/** For `fmovem` and moves of the control registers, which a coprocessor allows while an exception is pending. */
export function requireFpuToMove(cpu: Emitter, operand: External, unaddressable: string | false): void {
  if (!isCoprocessor(cpu.features)) requireFpu(cpu, operand, unaddressable);
  markUsed(cpu);
}

/** The 68060's trap for an instruction that it lacks, or with that vector for a packed source. */
export function leaveToSoftware(cpu: Emitter, what: string, operand?: External, vector?: number): void {
  const address = stackedAddress(cpu, operand);
  cpu.set(state.fpiar, cpu.pc);
  raise(cpu, address, (context, site) => unimplemented(context, what, site, vector));
}
