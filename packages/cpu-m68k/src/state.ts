import { ConditionCodes, type Register, RegisterLayout } from "@rtems/translator";

/** The fields of the status register (Programmer's Reference Manual, 1.3.2). */
export const Sr = {
  traceAll: 1 << 15,
  traceFlow: 1 << 14,
  supervisor: 1 << 13,
  master: 1 << 12,
  interruptMask: 7 << 8,
  interruptMaskShift: 8,
  systemByte: 0xff00,
  extendShift: 4,
} as const;

export const layout: RegisterLayout = new RegisterLayout();

const word = (name: string): Register<"i32"> => layout.register(name, "i32");

export const GENERAL_NAMES: readonly string[] = Array.from(
  { length: 16 },
  (_, r) => `${"da"[r >> 3]}${r & 7}`,
);

const generals = GENERAL_NAMES.map(word);

/** D0 to D7, then A0 to A7. A7 is whichever stack pointer is active. */
export const generalRegister = (number: number): Register<"i32"> => generals[number] as Register<"i32">;
export const dataRegister = generalRegister;
export const addressRegister = (number: number): Register<"i32"> => generalRegister(8 + number);

/** N, Z, V and C. */
export const conditionCodes: ConditionCodes = new ConditionCodes(layout);

export const state = {
  sp: addressRegister(7),
  /** The system byte of the status register, in its place. */
  sr: word("sr"),
  /** The X flag, as 0 or 1. */
  extend: layout.transient("extend", "i32"),
  /** The level on the interrupt pins, placed as the mask is in the status register. */
  interruptRequest: word("interruptRequest"),
  fpcr: word("fpcr"),
  fpsr: layout.transient("fpsr", "i32"),
  fpiar: word("fpiar"),
  /** Zero only while a floating-point instruction needs nothing of the host but its arithmetic. */
  fpuAttention: word("fpuAttention"),
} as const;

export interface FloatRegister {
  /** The sign in bit 15, and the biased exponent below it. */
  readonly signAndExponent: Register<"i32">;
  readonly significand: Register<"i64">;
}

const floats = Array.from({ length: 8 }, (_, r) => ({
  signAndExponent: word(`fp${r}.signAndExponent`),
  significand: layout.register(`fp${r}.significand`, "i64"),
}));

export const floatRegister = (number: number): FloatRegister => floats[number] as FloatRegister;
