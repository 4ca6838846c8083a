/** The instructions that calculate into a register of the FPU. */

import {
  accrue,
  Calculation,
  Exception,
  type Extended,
  Formats,
  Fpsr,
  registerOf,
  specifierOf,
  Vector,
  vectorFor,
} from "@rtems/cpu-m68k/internal";
import { Format } from "../exception-frame.ts";
import { evaluate, OUT_OF_RANGE, type Outcome, tidied } from "./arithmetic.ts";
import { fromDecimal } from "./decimal.ts";
import type { Emulation } from "./emulation.ts";
import type { External } from "./operands.ts";
import { asTheFpuHolds, leaveException, leaveIdle } from "./saved-state.ts";
import { CYCLES } from "./timing.ts";

/** Calculates, and writes the FPSR and any cosine. `earlier` is what converting a packed source has raised. */
function calculate(emulation: Emulation, source: Extended, earlier: number): Outcome | undefined {
  const { cpu, command } = emulation;
  const { fpu } = cpu;
  const outcome = evaluate(fpu.fpcr, command, source, tidied(fpu.read(registerOf(command))));
  if (outcome === undefined) return undefined;
  const { conditionCodes, quotient, cosine } = outcome;
  const exceptions = outcome.exceptions | earlier;
  const replaced = Fpsr.conditionCodes | Fpsr.exceptions | (quotient === undefined ? 0 : Fpsr.quotient);
  const status = conditionCodes | ((quotient ?? 0) << Fpsr.quotientShift) | exceptions | accrue(exceptions);
  fpu.writeControl("fpsr", (fpu.fpsr & ~replaced) | status);
  if (cosine !== undefined) fpu.write(command & 7, cosine);
  cpu.time.now += outcome.cycles;
  return outcome;
}

function deliver({ cpu, command }: Emulation, { result }: Outcome): void {
  if (result !== undefined) cpu.fpu.write(registerOf(command), result);
}

/**
 * Finishes an operation as the FPU would have. An enabled exception waits for the next floating-point
 * instruction, with the destination as it was, and then comes to `reportOperation`.
 */
export function completeOperation(emulation: Emulation, given: Extended, earlier = 0): void {
  const { fpu } = emulation.cpu;
  const source = tidied(given);
  const outcome = calculate(emulation, source, earlier);
  if (outcome === undefined) {
    // Only an `frestore` of the program's own leads here, with an FPIAR that is not at an operation.
    leaveException(emulation, Vector.fpUnimplementedDataType, given);
    emulation.exit(Vector.fpUnimplementedDataType, Format.normal, []);
    return;
  }
  const vector = vectorFor(fpu.fpsr & Fpsr.exceptions, fpu.fpcr);
  if (vector === undefined) {
    deliver(emulation, outcome);
    return;
  }
  // Only the handler of an overflow or an underflow makes the operand that an inexact one's handler is shown.
  const goesRound = fpu.fpcr & Exception.inex2 || emulation.vector === Vector.fpUnimplementedDataType;
  const outOfRange = goesRound ? vectorFor(outcome.exceptions, OUT_OF_RANGE) : undefined;
  const pending = vector === Vector.fpInexact ? (outOfRange ?? vector) : vector;
  leaveException(emulation, pending, asTheFpuHolds(outcome.source, emulation.command));
}

/** An instruction that the FPU has not begun. Without `external`, it is `fmovecr` or its source is in the FPU. */
export function emulateOperation(emulation: Emulation, external: External | undefined): void {
  const { cpu, command } = emulation;
  const unit = new Calculation(cpu.fpu.fpcr);
  const isPacked = external?.format === Formats.packed;
  const source = isPacked
    ? fromDecimal(unit, external.longs, emulation.vector === Vector.unimplementedEffectiveAddress)
    : (external?.format.read(unit, external.longs) ?? cpu.fpu.read(specifierOf(command)));
  if (isPacked) cpu.time.now += CYCLES.fromDecimal;
  leaveIdle(emulation);
  completeOperation(emulation, source, unit.exceptions);
  emulation.complete();
}

/** An arithmetic exception. After an overflow, an underflow or an inexact result, the destination gets its default. */
export function reportOperation(emulation: Emulation, vector: number, source: Extended): void {
  const { cpu } = emulation;
  const { fpu } = cpu;
  const isOutOfRange = vector === Vector.fpOverflow || vector === Vector.fpUnderflow;
  const hasDefault = isOutOfRange || vector === Vector.fpInexact;
  const outcome = hasDefault ? calculate(emulation, source, fpu.fpsr & Exception.inex1) : undefined;
  if (outcome === undefined) cpu.time.now += CYCLES.algebraic;
  else deliver(emulation, outcome);

  const exit = isOutOfRange && outcome !== undefined ? vectorFor(outcome.exceptions, fpu.fpcr) : vector;
  if (exit === undefined) return;
  leaveException(emulation, exit, (isOutOfRange && outcome?.exceptionalOperand) || source);
  emulation.exit(exit, Format.normal, []);
}
