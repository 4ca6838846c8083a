/** TestFloat's functions, and the 68881 instructions that compute each. */

export type Type = "f32" | "f64" | "extF80" | "i32" | "boolean";

interface Layout {
  readonly suffix: string;
  /** Bytes in the 68881's memory. */
  readonly size: number;
  toMemory(bits: bigint): bigint;
  /** Good for classifying only. */
  fromMemory(image: bigint): bigint;
  isNotANumber(bits: bigint): boolean;
}

const same = (bits: bigint): bigint => bits;

const plain = (suffix: string, size: number, infinity?: bigint): Layout => ({
  suffix,
  size,
  toMemory: same,
  fromMemory: same,
  isNotANumber: (bits) => infinity !== undefined && BigInt.asUintN(8 * size - 1, bits) > infinity,
});

const exponentOf = (bits: bigint): bigint => (bits >> 64n) & 0x7fffn;

/** The 68881's denormals have half the scale of the x87's, and its infinities no integer bit. */
function extendedToMemory(bits: bigint): bigint {
  const significand = BigInt.asUintN(exponentOf(bits) === 0x7fffn ? 63 : 64, bits);
  return ((bits >> 64n) << 80n) | (exponentOf(bits) === 0n ? significand << 1n : significand);
}

export const TYPES: Readonly<Record<Type, Layout>> = {
  f32: plain("s", 4, 0xffn << 23n),
  f64: plain("d", 8, 0x7ffn << 52n),
  i32: plain("l", 4),
  boolean: plain("b", 1),
  extF80: {
    suffix: "x",
    size: 12,
    toMemory: extendedToMemory,
    fromMemory: (image) => ((image >> 80n) << 64n) | BigInt.asUintN(64, image),
    isNotANumber: (bits) => exponentOf(bits) === 0x7fffn && BigInt.asUintN(63, bits) !== 0n,
  },
};

export const EXCLUDED = {
  underflow: "an inexact extended underflow: the 68881's exponent range is one lower than the x87's",
  range: "outside the range of the rounding precision, which the 68881 applies and the x87 does not",
} as const;

export interface Job {
  readonly name: string;
  readonly options: readonly string[];
  readonly operand: Type;
  readonly result: Type;
  readonly fpcr: number;
  /** The largest exponent of a rounding precision that is narrower than the result's format. */
  readonly range?: number;
  /** Reads `first(a0)` and `second(a0)`, and writes `result(a0)`. */
  readonly source: string;
}

const ROUNDINGS = ["-rnear_even", "-rminMag", "-rmin", "-rmax"];
const Precision = { extF80: 0x00, f32: 0x40, f64: 0x80 } as const;
type Real = keyof typeof Precision;

const inEveryRounding = (job: Job): Job[] =>
  ROUNDINGS.map((option, mode) => ({
    ...job,
    options: [...job.options, option],
    fpcr: job.fpcr | (mode << 4),
  }));

/** An extended operand is loaded by `fmovem`, since `fmove` would round it to the selected precision. */
const load = (type: Type): string =>
  type === "extF80" ? "fmovem.x first(a0),fp0" : `fmove.${TYPES[type].suffix} first(a0),fp0`;

function arithmetic(type: Real, name: string, mnemonic: string, operands: 1 | 2): Job {
  const { suffix } = TYPES[type];
  const work =
    operands === 1
      ? `${mnemonic}.${suffix} first(a0),fp0`
      : `${load(type)}; ${mnemonic}.${suffix} second(a0),fp0`;
  const source = `${work}; fmove.${suffix} fp0,result(a0)`;
  return { name: `${type}_${name}`, options: [], operand: type, result: type, fpcr: Precision[type], source };
}

const rounded = (type: Real): Job[] => [
  ...["add", "sub", "mul", "div"].map((name) => arithmetic(type, name, `f${name}`, 2)),
  arithmetic(type, "sqrt", "fsqrt", 1),
];

const narrowed = (job: Job): Job[] => [
  { ...job, options: ["-precision32"], fpcr: Precision.f32, range: 127 },
  { ...job, options: ["-precision64"], fpcr: Precision.f64, range: 1023 },
];

const conversion = (operand: Type, result: Type): Job => ({
  name: `${operand}_to_${result}`,
  options: [],
  operand,
  result,
  fpcr: 0,
  source: `${load(operand)}; fmove.${TYPES[result].suffix} fp0,result(a0)`,
});

const PREDICATES = { eq: "eq", le: "le", lt: "lt", eq_signaling: "seq", le_quiet: "ole", lt_quiet: "olt" };

const comparisons = (type: Real): Job[] =>
  Object.entries(PREDICATES).map(([name, predicate]) => ({
    name: `${type}_${name}`,
    options: [],
    operand: type,
    result: "boolean",
    fpcr: 0,
    source: `${load(type)}; fcmp.${TYPES[type].suffix} second(a0),fp0; fs${predicate} result(a0); neg.b result(a0)`,
  }));

const REALS: readonly Real[] = ["extF80", "f64", "f32"];
const NUMBERS: readonly Type[] = [...REALS, "i32"];

export const JOBS: readonly Job[] = [
  ...[
    ...REALS.flatMap((type) => [...rounded(type), arithmetic(type, "roundToInt", "fint", 1)]),
    ...rounded("extF80").flatMap(narrowed),
    ...NUMBERS.flatMap((from) => NUMBERS.filter((to) => to !== from).map((to) => conversion(from, to))),
  ].flatMap(inEveryRounding),
  ...REALS.flatMap((type) => [arithmetic(type, "rem", "frem", 2), ...comparisons(type)]),
];
