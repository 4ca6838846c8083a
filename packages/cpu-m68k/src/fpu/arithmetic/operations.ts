/** The general operations, by the extension field of the command word (MC68881 manual, table 4-13). */

import * as algebraic from "./algebraic.ts";
import { type Calculation, DOUBLE, type Precision, SINGLE, SINGLE_SIGNIFICAND } from "./calculation.ts";
import { type Extended, isNotANumber } from "./extended.ts";
import * as transcendental from "./transcendental.ts";

/** The processors that have an operation in hardware. */
type Hardware = "all" | "6888x and 68060" | "6888x" | "68040 and 68060";

export interface Operation {
  readonly name: string;
  /** The name without a forced precision: `fadd` for `fsadd` and `fdadd`. */
  readonly family: string;
  readonly opmode: number;
  readonly operator: algebraic.Operator;
  readonly hardware: Hardware;
  /** Whether the destination is an operand too. */
  readonly isDyadic: boolean;
  /** Whether it sets only the condition codes. */
  readonly isTest: boolean;
  /** What it rounds to, if not the precision in the FPCR. */
  readonly precision: Precision | undefined;
  /** On a 68881, between registers. */
  readonly cycles: number;
}

const FCMP = 0x38;
const FTST = 0x3a;

const operation = (
  name: string,
  opmode: number,
  operator: algebraic.Operator,
  cycles: number,
  hardware: Hardware = "6888x",
  precision?: Precision,
): Operation => ({
  name,
  family: name,
  opmode,
  operator,
  hardware,
  isDyadic: opmode >> 4 === 2 || opmode === FCMP,
  isTest: opmode === FCMP || opmode === FTST,
  precision,
  cycles,
});

/** An operation and its `fs` and `fd` forms, whose opmodes are four apart. */
function family(
  stem: string,
  opmode: number,
  singleOpmode: number,
  operator: algebraic.Operator,
  cycles: number,
): Operation[] {
  const plain = operation(`f${stem}`, opmode, operator, cycles, "all");
  const hardware = "68040 and 68060";
  return [
    plain,
    { ...plain, name: `fs${stem}`, opmode: singleOpmode, hardware, precision: SINGLE },
    { ...plain, name: `fd${stem}`, opmode: singleOpmode + 4, hardware, precision: DOUBLE },
  ];
}

/** The low three bits of its opmode name the register for the cosine. */
export const FSINCOS = operation("fsincos", 0x30, transcendental.sin, 451);
const FCOS = operation("fcos", 0x1d, transcendental.cos, 391);

export const OPERATIONS: readonly Operation[] = [
  ...family("move", 0x00, 0x40, algebraic.move, 33),
  ...family("sqrt", 0x04, 0x41, algebraic.squareRoot, 107),
  ...family("abs", 0x18, 0x58, algebraic.absolute, 35),
  ...family("neg", 0x1a, 0x5a, algebraic.negate, 35),
  ...family("div", 0x20, 0x60, algebraic.divide, 103),
  ...family("add", 0x22, 0x62, algebraic.add, 51),
  ...family("mul", 0x23, 0x63, algebraic.multiply, 71),
  ...family("sub", 0x28, 0x68, algebraic.subtract, 51),
  operation("fcmp", FCMP, algebraic.compare, 33, "all"),
  operation("ftst", FTST, (_, source) => source, 33, "all"),
  operation("fsgldiv", 0x24, algebraic.divide, 69, "all", SINGLE_SIGNIFICAND),
  operation("fsglmul", 0x27, algebraic.multiplySingles, 59, "all", SINGLE_SIGNIFICAND),
  operation("fint", 0x01, algebraic.roundToInteger, 55, "6888x and 68060"),
  operation("fintrz", 0x03, algebraic.truncateToInteger, 55, "6888x and 68060"),
  operation("fgetexp", 0x1e, algebraic.getExponent, 45),
  operation("fgetman", 0x1f, algebraic.getMantissa, 31),
  operation("fmod", 0x21, algebraic.modulo, 70),
  operation("frem", 0x25, algebraic.remainder, 100),
  operation("fscale", 0x26, algebraic.scale, 41),
  operation("fsinh", 0x02, transcendental.sinh, 687),
  operation("flognp1", 0x06, transcendental.logOfOnePlus, 571),
  operation("fetoxm1", 0x08, transcendental.expMinusOne, 545),
  operation("ftanh", 0x09, transcendental.tanh, 661),
  operation("fatan", 0x0a, transcendental.atan, 403),
  operation("fasin", 0x0c, transcendental.asin, 581),
  operation("fatanh", 0x0d, transcendental.atanh, 693),
  operation("fsin", 0x0e, transcendental.sin, 391),
  operation("ftan", 0x0f, transcendental.tan, 473),
  operation("fetox", 0x10, transcendental.exp, 497),
  operation("ftwotox", 0x11, transcendental.twoToX, 567),
  operation("ftentox", 0x12, transcendental.tenToX, 567),
  operation("flogn", 0x14, transcendental.log, 525),
  operation("flog10", 0x15, transcendental.log10, 581),
  operation("flog2", 0x16, transcendental.log2, 581),
  operation("fcosh", 0x19, transcendental.cosh, 607),
  operation("facos", 0x1c, transcendental.acos, 625),
  FCOS,
  FSINCOS,
];

const BY_OPMODE = new Map(OPERATIONS.map((entry) => [entry.opmode, entry]));

export const operationOf = (opmode: number): Operation | undefined =>
  BY_OPMODE.get((opmode & ~7) === FSINCOS.opmode ? FSINCOS.opmode : opmode);

/** The 68881 ignores the low bits of a reserved opmode below 0x40 (table 4-13, note 3). */
export const aliasOf = (opmode: number): Operation | undefined =>
  opmode < 0x40
    ? (operationOf(opmode & ~1) ?? operationOf(opmode & ~5) ?? operationOf(opmode & ~7))
    : undefined;

/** The result, or for a test a number with its condition codes. Of two NaNs the destination wins (4.5.4). */
export function calculate(
  unit: Calculation,
  { operator, precision, isDyadic }: Operation,
  source: Extended,
  destination: Extended,
): Extended {
  const sourceNaN = isNotANumber(source) ? unit.propagate(source) : undefined;
  if (isDyadic && isNotANumber(destination)) return unit.propagate(destination);
  if (precision !== undefined) unit.precision = precision;
  return sourceNaN ?? operator(unit, source, destination);
}

/** The second result of `fsincos`. Only the sine can underflow, so this is calculated first. */
export const cosine = (unit: Calculation, source: Extended): Extended =>
  calculate(unit, FCOS, source, source);
