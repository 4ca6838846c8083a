/** The 68040's FPU (M68040 manual, 9.6 and 9.7). */

import { Vector } from "../../vectors.ts";
import type { Calculation } from "../arithmetic/calculation.ts";
import { normalized, withExponent } from "../arithmetic/extended.ts";
import { Formats } from "../arithmetic/formats.ts";
import { isStore } from "../command.ts";
import { Exception, vectorFor } from "../control.ts";
import {
  type Chip,
  hasUnsupportedOperand,
  PRESERVING_EXCEPTIONS,
  RANGE_EXCEPTIONS,
  type Report,
  type Request,
} from "./chip.ts";
import { buildFrame, type Contents, Flag, FrameReader, header, Length } from "./mc68040-frames.ts";

/** The conversion unit finishes these by itself. */
const CONVERSIONS = ["fmove", "fabs", "fneg"];

/** An underflow's result is not yet rounded, since software has to denormalize it first. */
function resultFor(vector: number, unit: Calculation): Pick<Contents, "result"> {
  const exact = unit.intermediate;
  const hasResult =
    vector === Vector.fpOverflow || vector === Vector.fpUnderflow || vector === Vector.fpInexact;
  if (exact === undefined || !hasResult) return {};
  const value = normalized(vector === Vector.fpUnderflow ? exact : unit.unbounded(exact));
  return { result: { image: withExponent(value, value.exponent), exact } };
}

function report(request: Request, unit: Calculation, nonMaskable: number): Report | undefined {
  const { command, operation } = request;
  const vector = vectorFor(unit.exceptions, unit.fpcr | nonMaskable);
  if (vector === undefined) return undefined;
  const result = isStore(command) ? {} : resultFor(vector, unit);
  const isLate = result.result !== undefined && !CONVERSIONS.includes(operation?.family ?? "fmove");
  const raises = unit.exceptions & nonMaskable;
  const stage = isLate ? { length: Length.busy, flags: Flag.e3 } : { length: Length.short, flags: Flag.e1 };
  const preserves = !isStore(command) && (unit.exceptions & unit.fpcr & PRESERVING_EXCEPTIONS) !== 0;
  return {
    vector,
    frame: buildFrame(request, { ...stage, raises, ...result }),
    writesResult: raises === 0 && !preserves,
  };
}

/** Software also has to supply the result of a store to an integer that it does not fit. */
function nonMaskableFor({ command, format }: Request): number {
  const isToInteger =
    isStore(command) && (format === Formats.byte || format === Formats.word || format === Formats.long);
  return isToInteger ? Exception.snan | Exception.operr : RANGE_EXCEPTIONS;
}

export const mc68040: Chip = {
  alwaysLoadsFpiar: true,
  nullFrame: [0],
  idleFrame: [header(Length.idle)],
  unordered: undefined,

  unimplemented(request) {
    const hardware = request.operation?.hardware;
    if (hardware === "all" || hardware === "68040 and 68060") return undefined;
    const flags = request.format === Formats.packed ? Flag.e1 : 0;
    return { vector: undefined, frame: buildFrame(request, { length: Length.short, flags, raises: 0 }) };
  },

  unsupported(request) {
    if (!hasUnsupportedOperand(request)) return undefined;
    const frame = buildFrame(request, { length: Length.busy, flags: Flag.e1, raises: "unsupported" });
    return { vector: Vector.fpUnimplementedDataType, frame };
  },

  report: (request, unit) => report(request, unit, nonMaskableFor(request)),

  frameLength: (first) =>
    first >>> 24 === 0 ? 1 : Object.values(Length).find((length) => header(length) >>> 16 === first >>> 16),

  restore(frame, { fpcr, fpsr }) {
    if (frame.length === 1) return (frame[0] as number) >>> 24 === 0 ? "null" : "idle";
    const { resumption, hasException, raises, isOfStore } = new FrameReader(frame);
    if (resumption !== undefined) return { request: resumption };
    if (!hasException) return frame.length === Length.short ? { frame, vector: undefined } : "idle";
    if (raises === "unsupported") return { frame, vector: Vector.fpUnimplementedDataType };
    return { frame, vector: vectorFor(raises, raises) ?? vectorFor(fpsr, fpcr), isOfStore };
  },
};

/** A 68040 together with the work of its software package: only enabled exceptions trap. */
export const completedMc68040: Chip = {
  ...mc68040,
  unimplemented: () => undefined,
  unsupported: () => undefined,
  report: (request, unit) => report(request, unit, 0),
};
