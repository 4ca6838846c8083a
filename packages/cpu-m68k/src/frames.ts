/** Exception stack frames (Programmer's Reference Manual, appendix B, and each model's user's manual). */

import type { Size } from "./isa/sizes.ts";
import type { Core } from "./models.ts";
import { Sr } from "./state.ts";
import { Vector } from "./vectors.ts";

/** What follows the status register and the PC. */
export interface FrameTail {
  readonly format: number;
  /** The words after the format word. */
  readonly words: readonly number[];
}

export const halves = (long: number): [number, number] => [long >>> 16, long & 0xffff];

export const Format = { normal: 0, throwaway: 1, instructionAddress: 2, coldFire: 4 } as const;

const mc68020 = { 0: 8, 1: 8, 2: 12, 9: 20, 10: 32, 11: 92 };

/** The length of each frame that a core's `rte` accepts. ColdFire's formats say how the stack was aligned. */
export const FRAME_BYTES: Readonly<Record<Exclude<Core, "68000">, Readonly<Record<number, number>>>> = {
  "68010": { 0: 8, 8: 58 },
  cpu32: { 0: 8, 2: 12, 12: 24 },
  "68020": mc68020,
  "68030": mc68020,
  "68040": { 0: 8, 1: 8, 2: 12, 3: 12, 4: 16, 7: 60 },
  "68060": { 0: 8, 2: 12, 3: 12, 4: 16 },
  coldfire: { 4: 8, 5: 9, 6: 10, 7: 11 },
};

/** An access that failed. A `fetch` is of an operand in program space, a `jump` of an instruction. */
export interface FailedAccess {
  readonly kind: "read" | "write" | "fetch" | "jump";
  readonly address: number;
  readonly size: Size;
  /** What was to be written. */
  readonly value?: number;
}

const isProgram = ({ kind }: FailedAccess): boolean => kind === "fetch" || kind === "jump";

const functionCode = (access: FailedAccess, sr: number): number =>
  (sr & Sr.supervisor ? 4 : 0) | (isProgram(access) ? 2 : 1);

/** The four words that a 68000 stacks below the usual three. The first one's spare bits are the opcode's. */
export function faultWordsOf68000(access: FailedAccess, sr: number, opcode: number): number[] {
  const status = (opcode & 0xffe0) | (access.kind === "write" ? 0 : 0x10) | functionCode(access, sr);
  return [status, ...halves(access.address), opcode];
}

/** A frame of zeros but for some fields, each given by its offset in the whole frame. */
function tail(
  core: Exclude<Core, "68000">,
  format: number,
  fields: Readonly<Record<number, number | readonly number[]>>,
): FrameTail {
  const words = new Array<number>(((FRAME_BYTES[core][format] as number) - 8) / 2).fill(0);
  for (const [offset, field] of Object.entries(fields)) {
    const values = [field].flat();
    words.splice((Number(offset) - 8) / 2, values.length, ...values);
  }
  return { format, words };
}

/** In the special status word. A handler that does an access itself sets the first or clears the second. */
const Ssw = {
  rerunBySoftware68010: 1 << 15,
  dataFault68020: 1 << 8,
  fetchFault68020: 0x5000,
  read68010: 1 << 8,
  read68020: 1 << 6,
} as const;

/** The frame of a bus or address error. A faulted instruction starts again, so its internal state is all zeros. */
export function faultTail(
  core: Exclude<Core, "68000" | "coldfire">,
  vector: number,
  access: FailedAccess,
  sr: number,
  pc: number,
): FrameTail {
  const { kind, size, value = 0 } = access;
  const address = halves(access.address);
  const code = functionCode(access, sr);
  const reads = kind === "write" ? 0 : 1;
  const isJump = kind === "jump";
  const sizeCode = size & 3;
  switch (core) {
    case "68010": {
      const source = reads * (isJump ? 0x2000 : 0x1000);
      const lanes = size > 1 ? 0 : access.address & 1 ? 0x200 : 0x600;
      return tail(core, 8, { 8: source | lanes | (reads << 8) | code, 10: address, 16: value & 0xffff });
    }
    case "cpu32": {
      const status =
        (isJump ? 0x80 : 0) |
        (reads << 6) |
        (size === 4 ? 0x20 : 0) |
        ((size === 4 ? 0 : sizeCode) << 3) |
        code;
      return tail(core, 12, { 8: address, 12: halves(value), 16: halves(pc), 22: status });
    }
    case "68020":
    case "68030": {
      const status = isJump
        ? Ssw.fetchFault68020
        : Ssw.dataFault68020 | (reads << 6) | (sizeCode << 4) | code;
      return tail(core, 11, {
        10: status,
        16: address,
        24: halves(value),
        36: isJump ? address : halves(pc + 4),
      });
    }
  }
  if (vector === Vector.addressError)
    return { format: Format.instructionAddress, words: halves(access.address & ~1) };
  if (core === "68040")
    return tail(core, 7, { 8: address, 12: (reads << 8) | (sizeCode << 5) | code, 20: address });
  const direction = reads ? 0x0100_0020 : 0x0080_0010;
  const status = direction | (sizeCode << 21) | (code << 16) | (isJump ? 0x8000 : 0);
  return tail(core, 4, { 8: address, 12: halves(status) });
}

/** ColdFire's fault status, as it lies in the first word of a frame. */
export const coldFireFaultStatus = ({ kind }: FailedAccess): number =>
  kind === "jump" ? 0x400 : kind === "write" ? 0x800 : 0xc00;

/** An access that a bus error handler has done in the processor's place, with what it read. */
export interface CompletedAccess {
  readonly address: number;
  readonly isRead: boolean;
  readonly value: number;
}

/** `read` reads the frame that `rte` is taking back. */
export function completedAccess(
  format: number,
  read: (offset: number, size: Size) => number,
): CompletedAccess | undefined {
  if (format === 8 && read(8, 2) & Ssw.rerunBySoftware68010)
    return { address: read(10, 4), isRead: (read(8, 2) & Ssw.read68010) !== 0, value: read(20, 2) };
  if (format === 11 && (read(10, 2) & (Ssw.dataFault68020 | Ssw.fetchFault68020)) === 0)
    return { address: read(16, 4), isRead: (read(10, 2) & Ssw.read68020) !== 0, value: read(44, 4) };
  return undefined;
}
