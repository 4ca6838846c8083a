/** What has to be the same when the two packages are given one instruction. */

import {
  BIAS,
  EXPONENT,
  Exception,
  type Extended,
  extensionOf,
  Formats,
  Fpcr,
  formatOf,
  INTEGER_BIT,
  isFiniteNumber,
  isInfinite,
  isStore,
  Opclass,
  type Operation,
  opclassOf,
  operationOf,
  registerOf,
  specifierOf,
  toExact,
  Vector,
} from "@rtems/cpu-m68k/internal";
import type { Case } from "./m68060sp-cases.ts";
import type { Observation } from "./m68060sp-rig.ts";

/** The error that Motorola documents for each function, in units of the 64th bit. Ours is below one. */
// biome-ignore format: by size
const BOUNDS: Readonly<Record<string, number>> = {
  fetox: 0.85, fetoxm1: 0.85, fsin: 1, fcos: 1, fsincos: 1, flog10: 1.7, flog2: 2.1,
  fatan: 2, flogn: 2, flognp1: 2, ftwotox: 2, ftentox: 2,
  ftan: 3, fasin: 3, facos: 3, fatanh: 3, fcosh: 3, fsinh: 3, ftanh: 3,
};

/** The polynomial for logarithms errs by about 2^-64, however small the result is. */
const LOGARITHM_ERROR = 16;

const IMMEDIATE = 0o74;
const FMOVECR = 7;

const fromBits = (bits: unknown): Extended => ({
  signExponent: Number((bits as bigint) >> 64n),
  significand: BigInt.asUintN(64, bits as bigint),
});

/** How far apart two numbers are, in units of the larger one's 64th bit. */
function distance(a: Extended, b: Extended): number {
  if (!isFiniteNumber(a) || !isFiniteNumber(b)) return Infinity;
  const [x, y] = [toExact(a), toExact(b)];
  const lowest = Math.min(x.exponent, y.exponent);
  const [p = 0n, q = 0n] = [x, y].map(
    (z) => (z.negative ? -z.significand : z.significand) << BigInt(z.exponent - lowest),
  );
  return Math.abs(Number((p - q) >> BigInt(Math.max(x.exponent, y.exponent) - lowest)));
}

/** The integer bit of an infinity means nothing. */
const isSame = (a: unknown, b: unknown): boolean =>
  a === b ||
  (typeof a === "bigint" && typeof b === "bigint" && (a ^ b) === INTEGER_BIT && isInfinite(fromBits(a)));

/** A case as Motorola's package ran it. */
export class Trial {
  private readonly opcode: number;
  private readonly command: number;
  private readonly fpcr: number;
  private readonly isGeneral: boolean;
  private readonly operation: Operation | undefined;

  constructor(
    private readonly given: Case,
    private readonly motorola: Observation,
  ) {
    [this.opcode = 0, this.command = 0] = given.words;
    this.fpcr = given.registers.fpcr as number;
    this.isGeneral = (this.opcode & 0xffc0) === 0xf200;
    const operates = this.isGeneral && opclassOf(this.command) <= Opclass.externalSource && !this.isConstant;
    this.operation = operates ? operationOf(extensionOf(this.command)) : undefined;
  }

  /** The names of what `builtin` shows otherwise. */
  differences(builtin: Observation): string[] {
    const { motorola } = this;
    const names = new Set([...Object.keys(motorola), ...Object.keys(builtin)]);
    return [...names].filter(
      (name) =>
        !isSame(motorola[name], builtin[name]) && !this.isScratch(name) && !this.isCloseEnough(name, builtin),
    );
  }

  /** The fault in Motorola's package that this case meets, if any. Its result is then garbage, and ours is not. */
  faultBehind(builtin: Observation): string | undefined {
    const { opcode, command, fpcr, operation, given } = this;
    const format = opclassOf(command) === Opclass.registerSource ? undefined : formatOf(specifierOf(command));
    const isImmediate = (opcode & 0o77) === IMMEDIATE;
    const isEnabled = (fpcr & Fpcr.enables) !== 0;
    const register = (n: number): Extended => fromBits(given.registers[`fp${n}`]);
    if (operation?.hardware === "6888x" && isImmediate && format === Formats.single)
      return "Motorola's loses the single-precision immediate of an unimplemented instruction";
    if (this.motorola["exception 1 is in the package"])
      return "Motorola's takes an enabled exception inside itself";
    if (operation?.isTest && format === Formats.packed && fpcr & Exception.inex1)
      return "Motorola's lets a packed fcmp or ftst write a register, if INEX1 is enabled";
    // The numbers of these registers are those of the single and double formats.
    const leastNormal =
      { 1: BIAS - 126, 5: BIAS - 1022 }[format === undefined ? specifierOf(command) : 0] ?? 0;
    const isTiny = (register(specifierOf(command)).signExponent & EXPONENT) < leastNormal;
    if (operation !== undefined && isEnabled && isTiny)
      return "Motorola's spoils a tiny source in fp1 or fp5, if an exception is enabled";
    const isLikeLong =
      format === undefined && specifierOf(command) === 0 && register(0).signExponent === BIAS + 31;
    if (operation !== undefined && isLikeLong && this.takes(Vector.fpInexact))
      return "Motorola's takes a source of 2^31 or so in fp0 for an integer, if INEX2 is enabled";
    const [expected, found] = [this.motorola, builtin].map((seen) =>
      fromBits(seen[`fp${registerOf(command)}`]),
    ) as [Extended, Extended];
    const isSmall = Math.abs((found.signExponent & EXPONENT) - (BIAS - 3)) <= 2;
    const isOnlyResult = this.differences(builtin).join() === `fp${registerOf(command)}`;
    if (
      /^flog|^fatanh/.test(operation?.name ?? "") &&
      isSmall &&
      isOnlyResult &&
      distance(expected, found) <= LOGARITHM_ERROR
    )
      return "Motorola's logarithm misses its documented bound, for a result between 1/32 and 1";
    if (!this.isGeneral || !isStore(command)) return undefined;
    if (format?.size === 12 && (opcode & 7) === 7 && this.takes(Vector.busError))
      return "Motorola's leaves the user's stack pointer wrong after an access error";
    const k =
      (specifierOf(command) === 7 ? Number(given.registers[`d${(command >> 4) & 7}`]) : command) & 0x7f;
    const { signExponent, significand } = register(registerOf(command));
    const isDenormal = significand << BigInt(signExponent & EXPONENT) < INTEGER_BIT && significand !== 0n;
    if (format === Formats.packed && k === 0 && isDenormal)
      return "Motorola's takes a denormal for a huge number, with a k-factor of 0";
    return undefined;
  }

  private get isConstant(): boolean {
    return (
      this.isGeneral &&
      opclassOf(this.command) === Opclass.externalSource &&
      specifierOf(this.command) === FMOVECR
    );
  }

  private takes(vector: number): boolean {
    return Object.entries(this.motorola).some(([name, value]) => name.endsWith("vector") && value === vector);
  }

  /** Whether Motorola's package leaves its working values there. */
  private isScratch(name: string): boolean {
    const { operation, command } = this;
    // The instruction is to be run again.
    if (name.endsWith("fpsr")) return this.takes(Vector.busError);
    if (!name.endsWith("operand")) return false;
    const status = this.motorola[name.replace("operand", "fpsr")] as number;
    const isOutOfRange = (status & (Exception.ovfl | Exception.unfl)) !== 0;
    // It tests the wrong enables before it makes the operand of a store's overflow.
    if (isStore(command) && status & Exception.ovfl)
      return (this.fpcr & (Exception.unfl | Exception.inex2)) === 0;
    if (isStore(command)) {
      const { significand } = fromBits(this.given.registers[`fp${registerOf(command)}`]);
      const isUnsupported = formatOf(specifierOf(command)) === Formats.packed || significand < INTEGER_BIT;
      return isUnsupported && !isOutOfRange && !this.takes(Vector.fpSignalingNan);
    }
    const lacksOperand = operation?.hardware === "6888x" || operation?.family === "fsqrt";
    return this.isConstant || (isOutOfRange && lacksOperand);
  }

  /** Rounded to single or double precision, results that are so close can still be neighbours. */
  private isCloseEnough(name: string, builtin: Observation): boolean {
    const bound = BOUNDS[this.operation?.name ?? ""];
    const isResult = name === `fp${registerOf(this.command)}` || name === `fp${this.command & 7}`;
    if (bound === undefined || !isResult) return false;
    const allowed = [bound + 1, 2 ** 40, 2 ** 11][(this.fpcr & Fpcr.precision) >> 6] as number;
    return distance(fromBits(this.motorola[name]), fromBits(builtin[name])) <= allowed;
  }
}
