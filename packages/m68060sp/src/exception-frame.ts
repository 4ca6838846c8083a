import { type M68kProcessor, type Size, Sr } from "@rtems/cpu-m68k/internal";

/** The frames of the 68060 besides the normal four words (MC68060 manual, 8.4 and 8.5). */
export const Format = { normal: 0, sixWords: 2, postInstruction: 3, eightWords: 4 } as const;

/** The offsets of a frame's fields. */
export const Field = { sr: 0, pc: 2, formatAndVector: 6, address: 8, faultStatus: 12 } as const;

export interface ExceptionFrame {
  readonly sr: number;
  readonly pc: number;
  readonly format: number;
  readonly vector: number;
  /** An operand's or an instruction's address, in the longer frames. */
  readonly address: number;
}

export const longRegister = (cpu: M68kProcessor, name: string): number => cpu.readRegister(name) as number;

/** The frame on top of the stack. */
export function topFrame(cpu: M68kProcessor): ExceptionFrame {
  const sp = longRegister(cpu, "sp");
  const word = (offset: number): number => cpu.bus.peek(sp + offset) ?? 0;
  const long = (offset: number): number => word(offset) * 0x1_0000 + word(offset + 2);
  const formatAndVector = word(Field.formatAndVector);
  return {
    sr: word(Field.sr),
    pc: long(Field.pc),
    format: formatAndVector >> 12,
    vector: (formatAndVector & 0xfff) >> 2,
    address: long(Field.address),
  };
}

/** The fault status long word (8.4.3). */
export const Fslw = {
  read: 1 << 24,
  write: 1 << 23,
  sizeShift: 21,
  data: 1 << 16,
  supervisor: 1 << 18,
  software: 1,
};
/** Any operand of more than four bytes has the size of a cache line. */
const LINE = 3;

/** How a package reports an operand that it could not read or write. */
export function faultStatus(kind: "read" | "write", size: Size | 8 | 12, sr: number): number {
  const sizeCode = size > 4 ? LINE : size & 3;
  const mode = sr & Sr.supervisor ? Fslw.supervisor : 0;
  return Fslw[kind] | (sizeCode << Fslw.sizeShift) | Fslw.data | mode | Fslw.software;
}
