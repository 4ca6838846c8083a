/** The exception vector assignments (Programmer's Reference Manual, table B-1). */
export const Vector = {
  busError: 2,
  addressError: 3,
  illegalInstruction: 4,
  divideByZero: 5,
  chk: 6,
  trapcc: 7,
  privilegeViolation: 8,
  trace: 9,
  lineA: 10,
  lineF: 11,
  coprocessorProtocolViolation: 13,
  formatError: 14,
  uninitializedInterrupt: 15,
  /** The autovector of a level is this plus the level. */
  spuriousInterrupt: 24,
  trap0: 32,
  fpUnordered: 48,
  fpInexact: 49,
  fpDivideByZero: 50,
  fpUnderflow: 51,
  fpOperandError: 52,
  fpOverflow: 53,
  fpSignalingNan: 54,
  fpUnimplementedDataType: 55,
  unimplementedEffectiveAddress: 60,
  unimplementedInteger: 61,
  firstUser: 64,
} as const;

export const VECTOR_COUNT = 256;
export const TABLE_BYTES: number = 4 * VECTOR_COUNT;

/** The interrupt level that no mask holds back. */
export const NON_MASKABLE = 7;

const NAMES: Readonly<Record<number, string>> = {
  [Vector.busError]: "bus error",
  [Vector.addressError]: "address error",
  [Vector.illegalInstruction]: "illegal instruction",
  [Vector.divideByZero]: "integer divide by zero",
  [Vector.chk]: "CHK or CHK2 instruction",
  [Vector.trapcc]: "TRAPV or TRAPcc instruction",
  [Vector.privilegeViolation]: "privilege violation",
  [Vector.trace]: "trace",
  [Vector.lineA]: "line A instruction",
  [Vector.lineF]: "line F instruction",
  [Vector.coprocessorProtocolViolation]: "coprocessor protocol violation",
  [Vector.formatError]: "format error",
  [Vector.uninitializedInterrupt]: "uninitialized interrupt",
  [Vector.spuriousInterrupt]: "spurious interrupt",
  [Vector.fpUnordered]: "FP branch or set on unordered condition",
  [Vector.fpInexact]: "FP inexact result",
  [Vector.fpDivideByZero]: "FP divide by zero",
  [Vector.fpUnderflow]: "FP underflow",
  [Vector.fpOperandError]: "FP operand error",
  [Vector.fpOverflow]: "FP overflow",
  [Vector.fpSignalingNan]: "FP signaling NaN",
  [Vector.fpUnimplementedDataType]: "FP unimplemented data type",
  [Vector.unimplementedEffectiveAddress]: "unimplemented effective address",
  [Vector.unimplementedInteger]: "unimplemented integer instruction",
};

export const isTrapInstruction = (vector: number): boolean =>
  vector >= Vector.trap0 && vector < Vector.fpUnordered;

export function vectorName(vector: number): string {
  if (vector > Vector.spuriousInterrupt && vector < Vector.trap0)
    return `level ${vector - Vector.spuriousInterrupt} interrupt`;
  if (isTrapInstruction(vector)) return `trap #${vector - Vector.trap0}`;
  return NAMES[vector] ?? (vector >= Vector.firstUser ? "vectored interrupt" : "reserved vector");
}
