/**
 * Every pure operation of the IR, each defined once for both tiers: `apply` is what the interpreter
 * and the constant folder compute, `code` is the WebAssembly that computes the same.
 */

export type Type = "i32" | "i64";

/** A value at run time: an `i32` is a signed 32-bit number, an `i64` a signed 64-bit bigint. */
export type Raw = number | bigint;

export interface Operator {
  readonly result: Type;
  /** WebAssembly to follow each operand. Floats travel as bit patterns and are reinterpreted here. */
  readonly coerce: readonly number[];
  readonly code: readonly number[];
  readonly apply: (a: Raw, b: Raw) => Raw;
}

function operator<In extends Raw>(
  result: Type,
  code: readonly number[],
  apply: (a: In, b: In) => Raw,
  coerce: readonly number[] = [],
): Operator {
  return { result, coerce, code, apply: apply as Operator["apply"] };
}

const signed = (value: bigint): bigint => BigInt.asIntN(64, value);
const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);
const countOnes = (digits: string): number => digits.replaceAll("0", "").length;

const word = (opcode: number, apply: (a: number, b: number) => number): Operator =>
  operator("i32", [opcode], apply);
const long = (opcode: number, apply: (a: bigint, b: bigint) => bigint): Operator =>
  operator("i64", [opcode], apply);
const longTest = (opcode: number, apply: (a: bigint, b: bigint) => number): Operator =>
  operator("i32", [opcode], apply);

const i32 = {
  add: word(0x6a, (a, b) => (a + b) | 0),
  subtract: word(0x6b, (a, b) => (a - b) | 0),
  multiply: word(0x6c, Math.imul),
  divide: word(0x6d, (a, b) => (a / b) | 0),
  divideUnsigned: word(0x6e, (a, b) => ((a >>> 0) / (b >>> 0)) | 0),
  and: word(0x71, (a, b) => a & b),
  or: word(0x72, (a, b) => a | b),
  xor: word(0x73, (a, b) => a ^ b),
  shiftLeft: word(0x74, (a, b) => a << b),
  shiftRightSigned: word(0x75, (a, b) => a >> b),
  shiftRight: word(0x76, (a, b) => (a >>> b) | 0),
  leadingZeros: word(0x67, Math.clz32),
  trailingZeros: word(0x68, (a) => 32 - Math.clz32(~a & (a - 1))),
  ones: word(0x69, (a) => countOnes((a >>> 0).toString(2))),
  equals: word(0x46, (a, b) => (a === b ? 1 : 0)),
  differs: word(0x47, (a, b) => (a !== b ? 1 : 0)),
  less: word(0x48, (a, b) => (a < b ? 1 : 0)),
  below: word(0x49, (a, b) => (a >>> 0 < b >>> 0 ? 1 : 0)),
  atMost: word(0x4c, (a, b) => (a <= b ? 1 : 0)),
  notAbove: word(0x4d, (a, b) => (a >>> 0 <= b >>> 0 ? 1 : 0)),
};

export type IntegerOperation = keyof typeof i32;

const i64: Record<IntegerOperation, Operator> = {
  add: long(0x7c, (a, b) => signed(a + b)),
  subtract: long(0x7d, (a, b) => signed(a - b)),
  multiply: long(0x7e, (a, b) => signed(a * b)),
  divide: long(0x7f, (a, b) => (b === 0n ? 0n : signed(a / b))),
  divideUnsigned: long(0x80, (a, b) => (b === 0n ? 0n : signed(unsigned(a) / unsigned(b)))),
  and: long(0x83, (a, b) => a & b),
  or: long(0x84, (a, b) => a | b),
  xor: long(0x85, (a, b) => a ^ b),
  shiftLeft: long(0x86, (a, b) => signed(a << (b & 63n))),
  shiftRightSigned: long(0x87, (a, b) => a >> (b & 63n)),
  shiftRight: long(0x88, (a, b) => signed(unsigned(a) >> (b & 63n))),
  leadingZeros: long(0x79, (a) => (a === 0n ? 64n : BigInt(64 - unsigned(a).toString(2).length))),
  trailingZeros: long(0x7a, (a) => (a === 0n ? 64n : BigInt(unsigned(a & -a).toString(2).length - 1))),
  ones: long(0x7b, (a) => BigInt(countOnes(unsigned(a).toString(2)))),
  equals: longTest(0x51, (a, b) => (a === b ? 1 : 0)),
  differs: longTest(0x52, (a, b) => (a !== b ? 1 : 0)),
  less: longTest(0x53, (a, b) => (a < b ? 1 : 0)),
  below: longTest(0x54, (a, b) => (unsigned(a) < unsigned(b) ? 1 : 0)),
  atMost: longTest(0x57, (a, b) => (a <= b ? 1 : 0)),
  notAbove: longTest(0x58, (a, b) => (unsigned(a) <= unsigned(b) ? 1 : 0)),
};

export const integer: Record<Type, Record<IntegerOperation, Operator>> = { i32, i64 };

export const resize = {
  signExtendByte: word(0xc0, (a) => (a << 24) >> 24),
  signExtendHalf: word(0xc1, (a) => (a << 16) >> 16),
  signExtend: operator<number>("i64", [0xac], (a) => BigInt(a)),
  zeroExtend: operator<number>("i64", [0xad], (a) => BigInt(a >>> 0)),
  low: operator<bigint>("i32", [0xa7], (a) => Number(BigInt.asIntN(32, a))),
};

/** Evaluated lazily by both tiers, so it has neither code nor a function of its own. */
export const choice: Operator = operator("i32", [], (a) => a);

const scratch = new DataView(new ArrayBuffer(8));

/** How one float format travels in an integer type. */
interface Encoding {
  readonly type: Type;
  readonly toFloat: number;
  readonly toBits: number;
  decode(bits: Raw): number;
  encode(value: number): Raw;
}

const single: Encoding = {
  type: "i32",
  toFloat: 0xbe,
  toBits: 0xbc,
  decode(bits) {
    scratch.setInt32(0, bits as number);
    return scratch.getFloat32(0);
  },
  // Rounding a double's sum, product, quotient or root again to single gives the right single.
  encode(value) {
    scratch.setFloat32(0, value);
    return scratch.getInt32(0);
  },
};

const double: Encoding = {
  type: "i64",
  toFloat: 0xbf,
  toBits: 0xbd,
  decode(bits) {
    scratch.setBigInt64(0, bits as bigint);
    return scratch.getFloat64(0);
  },
  encode(value) {
    scratch.setFloat64(0, value);
    return scratch.getBigInt64(0);
  },
};

export type FloatOperation =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "squareRoot"
  | "equals"
  | "less"
  | "fromInteger"
  | "toInteger"
  | "toOtherFormat";

function floatOperators(format: Encoding, other: Encoding): Record<FloatOperation, Operator> {
  const { type, toFloat, toBits, decode, encode } = format;
  const either = (forSingle: number, forDouble: number): number =>
    format === single ? forSingle : forDouble;
  const binary = (opcode: number, apply: (a: number, b: number) => number): Operator =>
    operator(type, [opcode, toBits], (a, b) => encode(apply(decode(a), decode(b))), [toFloat]);
  const test = (opcode: number, apply: (a: number, b: number) => boolean): Operator =>
    operator("i32", [opcode], (a, b) => (apply(decode(a), decode(b)) ? 1 : 0), [toFloat]);
  const saturate = (a: Raw): number => Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, decode(a))) | 0;
  return {
    add: binary(either(0x92, 0xa0), (a, b) => a + b),
    subtract: binary(either(0x93, 0xa1), (a, b) => a - b),
    multiply: binary(either(0x94, 0xa2), (a, b) => a * b),
    divide: binary(either(0x95, 0xa3), (a, b) => a / b),
    squareRoot: operator(type, [either(0x91, 0x9f), toBits], (a) => encode(Math.sqrt(decode(a))), [toFloat]),
    equals: test(either(0x5b, 0x61), (a, b) => a === b),
    less: test(either(0x5d, 0x63), (a, b) => a < b),
    fromInteger: operator<number>(type, [either(0xb2, 0xb7), toBits], encode),
    toInteger: operator("i32", [0xfc, either(0x00, 0x02)], saturate, [toFloat]),
    toOtherFormat: operator(other.type, [either(0xbb, 0xb6), other.toBits], (a) => other.encode(decode(a)), [
      toFloat,
    ]),
  };
}

/** binary32 in an `i32`, binary64 in an `i64`. */
export const floating: Record<Type, Record<FloatOperation, Operator>> = {
  i32: floatOperators(single, double),
  i64: floatOperators(double, single),
};
