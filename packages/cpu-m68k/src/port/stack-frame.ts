import { Format, FRAME_BYTES } from "../frames.ts";
import { VECTOR_COUNT, Vector } from "../vectors.ts";
import type { PortCore } from "./core.ts";

/** What the processor has stacked: the supplement's interrupt stack frame, or an exception's longer one. */
export interface StackFrame {
  readonly vector: number;
  readonly format: number;
  /** The address of the status register, which the PC follows. */
  readonly status: number;
  /** Where `rte` needs the stack pointer. */
  readonly returnsFrom: number;
  readonly end: number;
}

const STATUS_AND_PC_BYTES = 6;
/** What a 68000 adds for a bus or address error, and its `rte` does not remove. */
const FAULT_BYTES = 8;
const FORMAT_SHIFT = 12;

/** A 68000 must be told the vector, since its frames have no format word. */
export function readStackFrame(
  { features: { core }, memory }: PortCore,
  at: number,
  vector: number,
): StackFrame {
  if (core === "68000") {
    const status = vector === Vector.busError || vector === Vector.addressError ? at + FAULT_BYTES : at;
    return { vector, format: Format.normal, status, returnsFrom: status, end: status + STATUS_AND_PC_BYTES };
  }
  const [status, formatWord] = core === "coldfire" ? [at + 2, at] : [at, at + STATUS_AND_PC_BYTES];
  const word = memory.find(formatWord, 2).read(formatWord, 2) as number;
  const format = word >> FORMAT_SHIFT;
  const end = at + (FRAME_BYTES[core][format] ?? 0);
  return { vector: (word >> 2) % VECTOR_COUNT, format, status, returnsFrom: at, end };
}
