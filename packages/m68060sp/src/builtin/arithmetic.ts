/** The FPU's own operations, with the changes that make them agree with Motorola's package. */

import {
  BIAS,
  Calculation,
  ConditionCode,
  calculate,
  conditionCodesOf,
  cosine,
  EXPONENT,
  EXTENDED,
  Exception,
  type Extended,
  extensionOf,
  FSINCOS,
  fromExact,
  INTEGER_BIT,
  isFiniteNumber,
  isInfinite,
  isNegative,
  isNotANumber,
  isZero,
  normalized,
  Opclass,
  type Operation,
  opclassOf,
  operationOf,
  romConstant,
  SIGN,
  specifierOf,
  toExact,
  withExponent,
  withSign,
} from "@rtems/cpu-m68k/internal";
import { CYCLES, cyclesOf } from "./timing.ts";

export interface Outcome {
  /** The default result. `fcmp` and `ftst` have none. */
  readonly result: Extended | undefined;
  readonly cosine?: Extended | undefined;
  readonly conditionCodes: number;
  readonly exceptions: number;
  readonly quotient?: number | undefined;
  /** What a handler is shown: after an overflow or an underflow the first, and otherwise the second. */
  readonly exceptionalOperand?: Extended | undefined;
  readonly source: Extended;
  readonly cycles: number;
}

export const OUT_OF_RANGE: number = Exception.ovfl | Exception.unfl;
const REBIAS = 0x6000;
const FMOVECR = 7;
/** `fscale` takes a count of 2^14 or more for one that no number survives. */
const CountExponent = { largest: BIAS + 13, endless: BIAS + 17 } as const;

export const isConstant = (command: number): boolean =>
  opclassOf(command) === Opclass.externalSource && specifierOf(command) === FMOVECR;

/** An unnormalized number becomes a normalized one, a denormal or zero. */
export const tidied = (x: Extended): Extended => (isFiniteNumber(x) ? fromExact(toExact(x)) : x);

/** The latest result as if the exponent had no bounds, with as much of it as the field holds. */
export function unboundedResult(unit: Calculation, adjustment: number): Extended {
  const value = normalized(unit.unbounded(unit.intermediate as NonNullable<Calculation["intermediate"]>));
  return withExponent(value, value.exponent + adjustment);
}

/** The result with its exponent moved back into range. Most operations round it to extended precision. */
function exceptionalOperand(unit: Calculation, { family }: Operation, source: Extended): Extended {
  const overflows = (unit.exceptions & Exception.ovfl) !== 0;
  const isSum = family === "fadd" || family === "fsub";
  if (!family.startsWith("fsgl") && !(overflows && isSum)) unit.precision = EXTENDED;
  const operand = unboundedResult(unit, overflows ? -REBIAS : REBIAS);
  return overflows && (family === "fabs" || family === "fneg")
    ? withSign(operand, isNegative(source))
    : operand;
}

/** In single or double precision an underflow keeps that format's least exponent, and so is unnormalized. */
function asUnderflowLeavesIt(x: Extended, { precision }: Calculation): Extended {
  const exponent = BIAS + precision.range.smallest;
  const significand = x.significand >> BigInt(exponent - (x.signExponent & EXPONENT));
  return { signExponent: (x.signExponent & SIGN) | exponent, significand };
}

function limitedCount(count: Extended): Extended {
  if (!isFiniteNumber(count) || (count.signExponent & EXPONENT) <= CountExponent.largest) return count;
  return { signExponent: (count.signExponent & SIGN) | CountExponent.endless, significand: INTEGER_BIT };
}

/** A constant is rounded to extended precision first, and then only its significand again. */
function constant(unit: Calculation, offset: number, source: Extended): Outcome {
  const { bits } = unit.precision;
  unit.precision = EXTENDED;
  const value = romConstant(unit, offset);
  unit.precision = { ...EXTENDED, bits };
  const result = unit.round(toExact(value));
  const { exceptions } = unit;
  return { result, conditionCodes: conditionCodesOf(result), exceptions, source, cycles: CYCLES.constant };
}

/** Where Motorola's package sets other flags than the result calls for. */
function flagsOf(
  { name }: Operation,
  source: Extended,
  destination: Extended,
  result: Extended,
): Partial<Outcome> {
  if (name === "fcmp" && isNotANumber(result)) return { conditionCodes: ConditionCode.nan };
  // It forgets Z for an exponent of zero,
  if (name === "fgetexp" && isZero(result) && !isZero(source)) return { conditionCodes: 0 };
  // and all that comes of rounding a normal number's remainder by an infinity.
  const isNormal = isFiniteNumber(destination) && destination.significand >= INTEGER_BIT;
  if ((name === "fmod" || name === "frem") && isInfinite(source) && isNormal)
    return { conditionCodes: conditionCodesOf(destination), exceptions: 0 };
  return {};
}

function operate(unit: Calculation, operation: Operation, source: Extended, destination: Extended): Outcome {
  const second = operation === FSINCOS ? cosine(unit, source) : undefined;
  const value = calculate(
    unit,
    operation,
    operation.name === "fscale" ? limitedCount(source) : source,
    destination,
  );
  const { exceptions, quotient } = unit;
  const result = exceptions & Exception.unfl ? asUnderflowLeavesIt(value, unit) : value;
  // In the operations that the FPU has too, a signaling source that becomes the result is quieted where it lies.
  const isQuieted =
    operation.hardware !== "6888x" &&
    isNotANumber(source) &&
    !(operation.isDyadic && isNotANumber(destination));
  return {
    result: operation.isTest ? undefined : result,
    cosine: second,
    conditionCodes: conditionCodesOf(value),
    exceptions,
    quotient,
    exceptionalOperand: exceptions & OUT_OF_RANGE ? exceptionalOperand(unit, operation, source) : undefined,
    source: isQuieted ? value : source,
    cycles: cyclesOf(operation),
    ...flagsOf(operation, source, destination, value),
  };
}

/** Nothing if the command word is not that of an operation. */
export function evaluate(
  fpcr: number,
  command: number,
  source: Extended,
  destination: Extended,
): Outcome | undefined {
  const unit = new Calculation(fpcr, "motorola");
  if (isConstant(command)) return constant(unit, extensionOf(command), source);
  const opclass = opclassOf(command);
  const isOperation = opclass === Opclass.externalSource || opclass === Opclass.registerSource;
  const operation = isOperation ? operationOf(extensionOf(command)) : undefined;
  return operation && operate(unit, operation, source, destination);
}
