import type { Calculation } from "../arithmetic/calculation.ts";
import { type Extended, lacksIntegerBit } from "../arithmetic/extended.ts";
import { type Format, Formats, type Image } from "../arithmetic/formats.ts";
import type { Operation } from "../arithmetic/operations.ts";
import { isStore } from "../command.ts";
import { Exception } from "../control.ts";

/** An arithmetic instruction or a store, with its operands. */
export interface Request {
  readonly command: number;
  /** None for a store or `fmovecr`. */
  readonly operation: Operation | undefined;
  /** Of the operand outside the FPU, if there is one. */
  readonly format: Format | undefined;
  /** A source from outside, as it was read. */
  readonly image: Image;
  readonly source: Extended;
  readonly destination: Extended;
}

/** What `fsave` writes, as long words. */
export type Frame = readonly number[];

/** The state of an FPU that is neither null nor idle. */
export interface ExceptionState {
  readonly frame: Frame;
  /** The exception that the next floating-point instruction takes, if any. */
  readonly vector: number | undefined;
  /** Whether software has handed back a store's exception, whose handler needs the stack frame of a store. */
  readonly isOfStore?: boolean;
}

export interface Report extends ExceptionState {
  /** Whether the instruction still writes its destination. */
  readonly writesResult: boolean;
}

/** The FPU's registers, for a chip that is being restored. */
interface Controls {
  readonly fpcr: number;
  readonly fpsr: number;
}

/** An instruction that a frame asks the FPU to carry out. */
interface Resumption {
  readonly request: Request;
}

/** What tells one FPU from another: the work that it leaves to software, and how it tells software of it. */
export interface Chip {
  /** Whether it loads the FPIAR even while no exception is enabled. */
  readonly alwaysLoadsFpiar: boolean;
  readonly nullFrame: Frame;
  readonly idleFrame: Frame;
  /** The state that an enabled BSUN leaves. */
  readonly unordered: ExceptionState | undefined;

  /** The state that an instruction leaves if its operands are read, but the operation is left to software. */
  unimplemented(request: Request): ExceptionState | undefined;
  /** The state that an instruction leaves if an operand is of a type that is left to software. */
  unsupported(request: Request): ExceptionState | undefined;
  /** The trap that a finished calculation causes, if any. */
  report(request: Request, unit: Calculation): Report | undefined;
  /** The frame once its exception has been taken. Without this, the exception stays pending until `fsave`. */
  acknowledge?(frame: Frame): Frame;

  /** The long words in the frame that begins with this one, or undefined for a format error. */
  frameLength(header: number): number | undefined;
  restore(frame: Frame, controls: Controls): "null" | "idle" | ExceptionState | Resumption;
}

/** With these enabled, an arithmetic instruction leaves its destination alone (MC68881 manual, 6.1). */
export const PRESERVING_EXCEPTIONS = Exception.snan | Exception.operr | Exception.dz;

/** The 68040 and 68060 trap on these whether or not they are enabled. */
export const RANGE_EXCEPTIONS = Exception.ovfl | Exception.unfl;

const isExternalSource = ({ command, format }: Request, wanted: Format): boolean =>
  format === wanted && !isStore(command);

/**
 * A single or a double source as it lies in the FPU before it is examined: with its exponent rebiased
 * and its fraction aligned, even if the exponent is a reserved one. The integer bit is clear.
 */
export function rawSource(request: Request): (Extended & { readonly isDenormal: boolean }) | undefined {
  const [high, low] = request.image;
  const [exponentBits, bias] = isExternalSource(request, Formats.single)
    ? [8, 0x3f80]
    : isExternalSource(request, Formats.double)
      ? [11, 0x3c00]
      : [0, 0];
  if (exponentBits === 0) return undefined;
  const exponent = (high << 1) >>> (32 - exponentBits);
  const bits = (BigInt(high >>> 0) << 32n) | (request.format === Formats.double ? BigInt(low >>> 0) : 0n);
  const significand = BigInt.asUintN(63, bits << BigInt(exponentBits));
  const signExponent = ((high >>> 31) << 15) | (bias + exponent);
  return { signExponent, significand, isDenormal: exponent === 0 && significand !== 0n };
}

/** Whether an operand is packed, denormalized or unnormalized, none of which a 68040 or a 68060 can use. */
export function hasUnsupportedOperand(request: Request): boolean {
  return (
    request.format === Formats.packed ||
    lacksIntegerBit(request.source) ||
    (request.operation?.isDyadic === true && lacksIntegerBit(request.destination)) ||
    rawSource(request)?.isDenormal === true
  );
}
