import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { binary32, binary64, binary128, classify, Flag, type Format, type Rounding } from "@rtems/softfloat";

// Reads the .fptest files of IBM's FPgen suite. The syntax.txt beside them defines the notation.

const operations = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "*+": "fusedMultiplyAdd",
  V: "squareRoot",
  cff: "convert",
  "<C": "minNum",
  ">C": "maxNum",
  "<A": "minNumMag",
  ">A": "maxNumMag",
  cp: "copy",
  "~": "negate",
  A: "abs",
  "?-": "isSignMinus",
  "?0": "isZero",
  "?s": "isSubnormal",
  "?n": "isNormal",
  "?f": "isFinite",
  "?i": "isInfinite",
  "?N": "isNaN",
  "?sN": "isSignaling",
} as const;

const formats: Readonly<Record<string, Format>> = { b32: binary32, b64: binary64, b128: binary128 };
const roundings: Readonly<Record<string, Rounding>> = {
  "=0": "nearestEven",
  "0": "towardZero",
  ">": "up",
  "<": "down",
};
const flagLetters: Readonly<Record<string, number>> = {
  x: Flag.inexact,
  u: Flag.underflow,
  o: Flag.overflow,
  z: Flag.divideByZero,
  i: Flag.invalid,
};

export type Operation = (typeof operations)[keyof typeof operations];

/** A bit pattern, a predicate's answer, any NaN of one kind, or no result because of the invalid trap. */
export type Expected = bigint | boolean | "quietNaN" | "signalingNaN" | "none";

/** The suite judges tininess before rounding. */
export interface Vector {
  /** File name and line number. */
  readonly place: string;
  readonly text: string;
  readonly operation: Operation;
  readonly format: Format;
  /** Differs from `format` only in a conversion. */
  readonly resultFormat: Format;
  readonly rounding: Rounding;
  /** The `Flag`s whose traps are enabled. */
  readonly trapped: number;
  /** The notation gives a NaN neither sign nor payload, so NaN operands are positive and have a fixed one. */
  readonly operands: readonly bigint[];
  /** After a trapped overflow or underflow, the exponent-wrapped result. */
  readonly expected: Expected;
  /** The `Flag`s that the operation raises. */
  readonly flags: number;
  /** Why no conforming processor can be held to this vector, if it is one of the few with a fault. */
  readonly defect: string | undefined;
}

const quickStride = 16;

/** The vectors in `dataDirectory`'s ieee754 folder; with `quick`, an even sample of each file. */
export function readVectors(options: { dataDirectory: string; quick: boolean }): Vector[] {
  const folder = join(options.dataDirectory, "ieee754");
  const names = readdirSync(folder).filter((name) => name.endsWith(".fptest"));
  if (names.length === 0) throw new Error(`${folder} has no .fptest files`);
  return names.sort().flatMap((name) =>
    readFileSync(join(folder, name), "utf8")
      .split("\n")
      .map((text, index) => ({ text: text.trim(), place: `${name}:${index + 1}` }))
      .filter(({ text }) => text.includes("->"))
      .filter((_, index) => !options.quick || index % quickStride === 0)
      .map(({ text, place }) => parseVector(text, place)),
  );
}

export function parseVector(text: string, place: string): Vector {
  try {
    const match = /^(b\d+)(b\d+)?(\S+) +(\S+) +(?:([a-z]+) +)?(.+?) +-> +(\S+)(?: +([a-z]+))?$/.exec(text);
    if (!match) throw new Error("not a test case");
    const [
      ,
      from = "",
      to = from,
      symbol = "",
      mode = "",
      traps = "",
      inputs = "",
      output = "",
      raised = "",
    ] = match;
    const format = lookUp(formats, from, "format");
    const resultFormat = lookUp(formats, to, "format");
    const flags = parseFlags(raised);
    const vector = {
      place,
      text,
      operation: lookUp(operations, symbol, "operation"),
      format,
      resultFormat,
      rounding: lookUp(roundings, mode, "rounding mode"),
      trapped: parseFlags(traps),
      operands: inputs.split(/ +/).map((input) => parseValue(format, input)),
      expected: parseExpected(resultFormat, output, flags),
      flags,
    };
    return { ...vector, defect: defectOf(vector) };
  } catch (cause) {
    throw new Error(`${place}: ${(cause as Error).message}: ${text}`, { cause });
  }
}

/** Whether `result` is one that the vector allows. Flags are the caller's to check. */
export function acceptsResult({ expected, resultFormat }: Vector, result: bigint | boolean): boolean {
  if (expected === "none") return true;
  if (typeof expected !== "string") return result === expected;
  return typeof result === "bigint" && classify(resultFormat, result) === expected;
}

function defectOf({ operation, format, operands, flags }: Omit<Vector, "defect">): string | undefined {
  const classes = operands.map((bits) => classify(format, bits));
  const invalid = (flags & Flag.invalid) !== 0;
  if (operation === "isSignMinus" && classes[0]?.endsWith("NaN")) {
    return "asks for the sign of a NaN, which the notation does not record";
  }
  if (invalid && (operation === "copy" || operation === "negate" || operation === "abs")) {
    return "expects invalid from copy, negate or abs, which never signal (IEEE 754-2008, 5.5.1)";
  }
  if (!invalid && classes[0] === "quietNaN" && classes.includes("signalingNaN")) {
    return "omits invalid for a signaling NaN that follows a quiet one (IEEE 754-2008, 7.2)";
  }
  return undefined;
}

function lookUp<T>(table: Readonly<Record<string, T>>, key: string, what: string): T {
  const value = table[key];
  if (value === undefined) throw new Error(`unknown ${what} "${key}"`);
  return value;
}

function parseFlags(letters: string): number {
  return [...letters].reduce((flags, letter) => flags | lookUp(flagLetters, letter, "exception"), 0);
}

function parseExpected(format: Format, text: string, flags: number): Expected {
  // The suite writes "#" for every NaN result while the invalid trap is enabled, taken or not.
  if (text === "#") return (flags & Flag.invalid) !== 0 ? "none" : "quietNaN";
  if (text === "Q") return "quietNaN";
  if (text === "S") return "signalingNaN";
  if (text === "0x0" || text === "0x1") return text === "0x1";
  return parseValue(format, text);
}

function parseValue(format: Format, text: string): bigint {
  const fractionBits = BigInt(format.precision - 1);
  const sign = text.startsWith("-") ? 1n << BigInt(format.width - 1) : 0n;
  const infinity = BigInt(2 ** format.exponentBits - 1) << fractionBits;
  if (text === "Q") return infinity | (1n << (fractionBits - 1n));
  if (text === "S") return infinity | (1n << (fractionBits - 2n));
  if (/^[+-]Inf$/.test(text)) return sign | infinity;
  if (/^[+-]Zero$/.test(text)) return sign;

  // The digits after the point are the fraction field as an integer, not a hexadecimal fraction.
  const match = /^[+-]([01])\.([\dA-F]+)P(-?\d+)$/.exec(text);
  if (!match) throw new Error(`unknown value "${text}"`);
  const [, leading, fraction, exponent] = match;
  const biased = leading === "0" ? 0 : Number(exponent) + 2 ** (format.exponentBits - 1) - 1;
  return sign | (BigInt(biased) << fractionBits) | BigInt(`0x${fraction}`);
}
