/** The operand in the FPU's `fsave` frame (MC68060 manual, 6.7). */

import {
  EXPONENT,
  type Extended,
  Formats,
  FRACTION,
  formatOf,
  fromExact,
  fromLongs,
  INTEGER_BIT,
  isNegative,
  type Longs,
  Opclass,
  opclassOf,
  SIGN,
  specifierOf,
  toExact,
  toLongs,
  Vector,
} from "@rtems/cpu-m68k/internal";
import type { Emulation } from "./emulation.ts";

const Status = { idle: 0x6000, exception: 0xe000 } as const;

/**
 * The FPU rebiases a single or a double source without looking at it, and gives it an integer bit. So
 * these exponents stand for zeros and denormals, and for infinities and NaNs.
 */
function reservedExponents(command: number): { lowest: number; highest: number } | undefined {
  const format = opclassOf(command) === Opclass.externalSource ? formatOf(specifierOf(command)) : undefined;
  if (format === Formats.single) return { lowest: 0x3f80, highest: 0x407f };
  return format === Formats.double ? { lowest: 0x3c00, highest: 0x43ff } : undefined;
}

/** Clears the FPU's exception, and returns the true value of the source that caused it. */
export function takeOperand({ cpu, command }: Emulation): Extended {
  const operand = fromLongs(cpu.fpu.save() as Longs);
  const { signExponent } = operand;
  const reserved = reservedExponents(command);
  const significand = operand.significand & FRACTION;
  if ((signExponent & EXPONENT) === reserved?.highest)
    return { signExponent: signExponent | EXPONENT, significand };
  if ((signExponent & EXPONENT) !== reserved?.lowest) return operand;
  return fromExact(toExact({ signExponent: signExponent + 1, significand }));
}

/** Leaves an exception in the FPU, with the operand that a handler's `fsave` will show. */
export function leaveException({ cpu }: Emulation, vector: number, operand: Extended): void {
  const [first, high, low] = toLongs(operand);
  cpu.fpu.restoreFrame([first | Status.exception | (vector - Vector.fpUnordered), high, low]);
}

/** Ends the null state, so that a context switch knows to save the registers. */
export const leaveIdle = ({ cpu }: Emulation): void => cpu.fpu.restoreFrame([Status.idle, 0, 0]);

/** A source in the form in which the FPU would have left it, so that `takeOperand` finds it again. */
export function asTheFpuHolds(source: Extended, command: number): Extended {
  const lowest = reservedExponents(command)?.lowest ?? 0;
  const exponent = source.signExponent & EXPONENT;
  if (exponent === 0 || exponent > lowest) return source;
  return {
    signExponent: (isNegative(source) ? SIGN : 0) | lowest,
    significand: (source.significand >> BigInt(lowest + 1 - exponent)) | INTEGER_BIT,
  };
}
