/** `fmove` out of the FPU, which stores nothing if it takes an exception. */

import {
  accrue,
  Calculation,
  Exception,
  Formats,
  Fpsr,
  formatOf,
  isNotANumber,
  quieted,
  registerOf,
  specifierOf,
  Vector,
  vectorFor,
} from "@rtems/cpu-m68k/internal";
import { Format, longRegister } from "../exception-frame.ts";
import { OUT_OF_RANGE, tidied, unboundedResult } from "./arithmetic.ts";
import { toDecimal } from "./decimal.ts";
import type { Emulation } from "./emulation.ts";
import { trueAddress, writeDestination } from "./operands.ts";
import { leaveException } from "./saved-state.ts";
import { CYCLES } from "./timing.ts";

const DYNAMIC_K_FACTOR = 7;

function kFactorOf({ cpu, command }: Emulation): number {
  const bits =
    specifierOf(command) === DYNAMIC_K_FACTOR ? longRegister(cpu, `d${(command >> 4) & 7}`) : command;
  return (bits << 25) >> 25;
}

/** Stores the default result, whether or not the exception then goes on to a handler. */
export function completeStore(emulation: Emulation, stackedAddress: number): void {
  const { cpu, command } = emulation;
  const { fpu } = cpu;
  fpu.save();
  const format = formatOf(specifierOf(command));
  const isPacked = format === Formats.packed;
  const source = tidied(fpu.read(registerOf(command)));
  const unit = new Calculation(fpu.fpcr);
  const longs = isPacked ? toDecimal(unit, source, kFactorOf(emulation)) : format.write(unit, source, 0);
  const { exceptions } = unit;
  cpu.time.now += isPacked ? CYCLES.toDecimal : CYCLES.store;
  fpu.writeControl("fpsr", (fpu.fpsr & ~Fpsr.exceptions) | exceptions | accrue(exceptions));

  const address = trueAddress(emulation, format, stackedAddress);
  if (!writeDestination(emulation, { format, longs }, address)) return;
  // An underflow that the FPU itself has found counts as inexact, as any overflow does.
  const counted = emulation.vector === Vector.fpUnderflow ? exceptions | Exception.inex2 : exceptions;
  const vector = vectorFor(counted, fpu.fpcr);
  if (vector === undefined) {
    emulation.complete();
    return;
  }
  const isOutOfRange = (exceptions & OUT_OF_RANGE) !== 0;
  const shown = isPacked && isNotANumber(source) ? quieted(source) : source;
  leaveException(emulation, vector, isOutOfRange ? unboundedResult(unit, 0) : shown);
  emulation.exit(vector, Format.postInstruction, [address]);
}
