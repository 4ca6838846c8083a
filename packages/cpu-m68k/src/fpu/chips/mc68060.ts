/** The 68060's FPU (MC68060 manual, 6.5 to 6.7). Software finds the instruction through the FPIAR. */

import { Vector } from "../../vectors.ts";
import { INTEGER_BIT, toLongs } from "../arithmetic/extended.ts";
import { vectorFor } from "../control.ts";
import {
  type Chip,
  type ExceptionState,
  hasUnsupportedOperand,
  RANGE_EXCEPTIONS,
  type Request,
  rawSource,
} from "./chip.ts";

/** The low half of a frame's first long word. An exception adds the low bits of its vector. */
const Status = { null: 0x0000, idle: 0x6000, exception: 0xe000, format: 0xff00, vector: 7 } as const;
const FRAME_LENGTH = 3;

/** A single or double source keeps its reserved exponents and gains an integer bit; Motorola calls it skewed. */
function exception(vector: number, request: Request): ExceptionState {
  const raw = rawSource(request);
  const [first, high, low] = toLongs(
    raw ? { ...raw, significand: raw.significand | INTEGER_BIT } : request.source,
  );
  return { vector, frame: [first | Status.exception | (vector & Status.vector), high, low] };
}

export const mc68060: Chip = {
  alwaysLoadsFpiar: true,
  nullFrame: [Status.null, 0, 0],
  idleFrame: [Status.idle, 0, 0],
  unordered: { vector: Vector.fpUnordered, frame: [Status.exception, 0, 0] },

  // The decoder traps these before any operand is read.
  unimplemented: () => undefined,

  unsupported: (request) =>
    hasUnsupportedOperand(request) ? exception(Vector.fpUnimplementedDataType, request) : undefined,

  report(request, unit) {
    const vector = vectorFor(unit.exceptions, unit.fpcr | RANGE_EXCEPTIONS);
    return vector === undefined ? undefined : { ...exception(vector, request), writesResult: false };
  },

  frameLength(header) {
    const format = header & Status.format;
    const isKnown = format === Status.null || format === Status.idle || format === Status.exception;
    return isKnown ? FRAME_LENGTH : undefined;
  },

  restore(frame) {
    const header = frame[0] as number;
    const format = header & Status.format;
    if (format === Status.exception) return { frame, vector: Vector.fpUnordered + (header & Status.vector) };
    return format === Status.null ? "null" : "idle";
  },
};
