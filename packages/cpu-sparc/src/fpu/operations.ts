/** The FPops (V8 manual, B.33), with their exact meanings. */

import { binary32, binary64, binary128, type FloatUnit, type Format } from "@rtems/softfloat";
import type { SparcFeatures } from "../models.ts";

/** Integer, single, double or quad, as the mnemonics have it. */
export type Kind = "i" | "s" | "d" | "q";

export type Action =
  "add" | "sub" | "mul" | "div" | "sqrt" | "convert" | "cmp" | "cmpe" | "mov" | "neg" | "abs";

export interface Fpop {
  readonly name: string;
  readonly opf: number;
  readonly action: Action;
  readonly from: Kind;
  /** For a comparison, the result goes to `fcc`. */
  readonly to: Kind;
  /** Its whole latency: the overlap with integer instructions is not modelled. */
  readonly cycles: number;
}

const fpop = (name: string, opf: number, action: Action, from: Kind, to: Kind, cycles: number): Fpop => ({
  name,
  opf,
  action,
  from,
  to,
  cycles,
});

/** An action in its three precisions, whose `opf` values follow one another. */
const family = (action: Action, opf: number, single: number, double: number): Fpop[] => [
  fpop(`f${action}s`, opf, action, "s", "s", single),
  fpop(`f${action}d`, opf + 1, action, "d", "d", double),
  fpop(`f${action}q`, opf + 2, action, "q", "q", 2 * double),
];

const conversion = (from: Kind, to: Kind, opf: number, cycles: number): Fpop =>
  fpop(`f${from}to${to}`, opf, "convert", from, to, cycles);

export const FPOPS: readonly Fpop[] = [
  fpop("fmovs", 0x01, "mov", "s", "s", 2),
  fpop("fnegs", 0x05, "neg", "s", "s", 2),
  fpop("fabss", 0x09, "abs", "s", "s", 2),
  ...family("sqrt", 0x29, 37, 65),
  ...family("add", 0x41, 4, 4),
  ...family("sub", 0x45, 4, 4),
  ...family("mul", 0x49, 5, 9),
  ...family("div", 0x4d, 20, 35),
  ...family("cmp", 0x51, 4, 4),
  ...family("cmpe", 0x55, 4, 4),
  fpop("fsmuld", 0x69, "mul", "s", "d", 9),
  fpop("fdmulq", 0x6e, "mul", "d", "q", 18),
  conversion("i", "s", 0xc4, 6),
  conversion("d", "s", 0xc6, 3),
  conversion("q", "s", 0xc7, 6),
  conversion("i", "d", 0xc8, 6),
  conversion("s", "d", 0xc9, 2),
  conversion("q", "d", 0xcb, 6),
  conversion("i", "q", 0xcc, 6),
  conversion("s", "q", 0xcd, 4),
  conversion("d", "q", 0xce, 4),
  conversion("s", "i", 0xd1, 6),
  conversion("d", "i", 0xd2, 7),
  conversion("q", "i", 0xd3, 14),
];

export const isComparison = ({ action }: Fpop): boolean => action === "cmp" || action === "cmpe";

export const hasTwoOperands = (operation: Fpop): boolean =>
  isComparison(operation) || ["add", "sub", "mul", "div"].includes(operation.action);

export function isImplemented({ action, from, to }: Fpop, features: SparcFeatures): boolean {
  if (action === "mul" && from !== to && features.version < 8) return false;
  return features.hasQuadFpu || (from !== "q" && to !== "q");
}

/** The values of `fcc`. */
export const Fcc = { equal: 0, less: 1, greater: 2, unordered: 3 } as const;

const FORMATS: Record<Kind, Format> = { i: binary32, s: binary32, d: binary64, q: binary128 };
const SINGLE_SIGN = 1n << 31n;

/** The bits of the result, or the `fcc` of a comparison. Exceptions are left in the unit's flags. */
export function calculate(unit: FloatUnit, operation: Fpop, a: bigint, b: bigint): bigint {
  const from = FORMATS[operation.from];
  const to = FORMATS[operation.to];
  switch (operation.action) {
    case "mov":
      return b;
    case "neg":
      return b ^ SINGLE_SIGN;
    case "abs":
      return b & ~SINGLE_SIGN;
    case "sqrt":
      return unit.squareRoot(from, b);
    case "add":
      return unit.add(from, a, b);
    case "sub":
      return unit.subtract(from, a, b);
    case "div":
      return unit.divide(from, a, b);
    case "mul":
      return from === to ? unit.multiply(from, a, b) : multiplyWidening(unit, from, to, a, b);
    case "cmp":
    case "cmpe":
      return BigInt(Fcc[unit.compare(from, a, b, operation.action === "cmp" ? "quiet" : "signaling")]);
    case "convert":
      if (operation.from === "i") return unit.fromInteger(to, BigInt.asIntN(32, b));
      if (operation.to === "i") return BigInt.asUintN(32, unit.toInteger(from, b, 32, "towardZero"));
      return unit.convert(from, to, b);
  }
}

/** Widening quiets a NaN, so the choice between two NaNs has to be made first. */
function multiplyWidening(unit: FloatUnit, from: Format, to: Format, a: bigint, b: bigint): bigint {
  const hasNaN = unit.compare(from, a, b, "quiet") === "unordered";
  if (hasNaN) return unit.convert(from, to, unit.multiply(from, a, b));
  return unit.multiply(to, unit.convert(from, to, a), unit.convert(from, to, b));
}
