/** The coprocessors, which do everything themselves (MC68881 manual, 6.1 and 6.4.2). */

import { Vector } from "../../vectors.ts";
import { toLongs, zero } from "../arithmetic/extended.ts";
import { isStore } from "../command.ts";
import { vectorFor } from "../control.ts";
import { type Chip, type Frame, PRESERVING_EXCEPTIONS } from "./chip.ts";

const VERSION = 0x1f;
/** The last long word of a frame. The bit is low while an exception is pending. */
const Biu = { idle: 0x7c0e_ffff, noException: 1 << 27 } as const;

/** Frames differ in their bytes after the header, since the 68882 also saves its conversion unit. */
function coprocessor(idleBytes: number, busyBytes: number): Chip {
  const internal = new Array<number>(idleBytes / 4 - 6).fill(0);
  const frame = (command: number, operand: readonly number[], biu: number): Frame => [
    (VERSION << 24) | (idleBytes << 16),
    command << 16,
    ...internal,
    ...operand,
    0,
    biu,
  ];

  return {
    alwaysLoadsFpiar: false,
    nullFrame: [idleBytes << 16],
    idleFrame: frame(0, toLongs(zero(false)), Biu.idle),
    unordered: undefined,
    unimplemented: () => undefined,
    unsupported: () => undefined,

    report({ command, source }, unit) {
      const vector = vectorFor(unit.exceptions, unit.fpcr);
      if (vector === undefined) return undefined;
      const isOutOfRange = vector === Vector.fpOverflow || vector === Vector.fpUnderflow;
      const operand = isOutOfRange ? unit.exceptionalOperand(isStore(command)) : source;
      return {
        vector,
        frame: frame(command, toLongs(operand), Biu.idle & ~Biu.noException),
        writesResult: isStore(command) || (unit.exceptions & unit.fpcr & PRESERVING_EXCEPTIONS) === 0,
      };
    },

    frameLength(header) {
      const version = header >>> 24;
      const bytes = (header >> 16) & 0xff;
      if (version === 0) return 1;
      return version === VERSION && (bytes === idleBytes || bytes === busyBytes) ? 1 + bytes / 4 : undefined;
    },

    restore(saved, { fpcr, fpsr }) {
      if (saved.length === 1) return "null";
      const isPending = ((saved.at(-1) as number) & Biu.noException) === 0;
      const vector = isPending ? vectorFor(fpsr, fpcr) : undefined;
      return vector === undefined ? "idle" : { frame: saved, vector };
    },
  };
}

export const mc68881: Chip = {
  ...coprocessor(0x18, 0xb4),
  acknowledge: (frame) => [...frame.slice(0, -1), Biu.idle],
};
export const mc68882: Chip = coprocessor(0x38, 0xd4);
