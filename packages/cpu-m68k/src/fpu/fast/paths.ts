/**
 * The common arithmetic as IR, so that compiled code need not call the host: zeros and normal numbers,
 * rounded to nearest, with no exception enabled. The results are the host's, bit for bit.
 */

import { type I32, i32, i64 } from "@rtems/translator";
import type { Emitter } from "../../emitter.ts";
import { floatRegister, state } from "../../state.ts";
import { Calculation, EXTENDED, SINGLE } from "../arithmetic/calculation.ts";
import { romConstant } from "../arithmetic/constants.ts";
import type { Format } from "../arithmetic/formats.ts";
import type { Operation } from "../arithmetic/operations.ts";
import { extensionOf, registerOf, specifierOf } from "../command.ts";
import { Accrued, ConditionCode, Exception, Fpcr, Fpsr } from "../control.ts";
import { isCoprocessor } from "../traps.ts";
import { add, divide, isSmaller, multiply, squareRoot } from "./arithmetic.ts";
import { CONVERSIONS, roundToInteger } from "./conversions.ts";
import { Attempt, exactly, signAndExponentOf, type Unpacked, type Unrounded } from "./unpacked.ts";

/** The low bit of the FPCR's rounding mode, which alone means toward zero. */
const TOWARD_ZERO_SHIFT = 4;

const negated = (x: Unpacked): Unpacked => ({ ...x, sign: x.sign.xor(1) });

const truncatedToSingle = (at: Attempt, x: Unpacked): Unpacked => ({
  ...x,
  significand: at.hold(x.significand.and(-1n << BigInt(64 - SINGLE.bits))),
});

/** The destination is read only if it is asked for. */
type Operator<Result> = (at: Attempt, source: Unpacked, destination: () => Unpacked) => Result;

const ROUNDED: Readonly<Record<string, Operator<Unrounded>>> = {
  fmove: (_, source) => exactly(source),
  fabs: (_, source) => exactly({ ...source, sign: i32(0) }),
  fneg: (_, source) => exactly(negated(source)),
  fsqrt: squareRoot,
  fadd: (at, source, destination) => add(at, destination(), source),
  fsub: (at, source, destination) => add(at, destination(), negated(source)),
  fmul: (at, source, destination) => multiply(at, destination(), source),
  fdiv: (at, source, destination) => divide(at, destination(), source),
  fsgldiv: (at, source, destination) => divide(at, destination(), source),
  fsglmul: (at, source, destination) =>
    multiply(at, truncatedToSingle(at, destination()), truncatedToSingle(at, source)),
};

/** A number with the condition codes of the comparison. Equal zeros keep the destination's sign. */
const compare: Operator<Unpacked> = (at, source, readDestination) => {
  const destination = readDestination();
  const [isNearer, isFurther] = [isSmaller(destination, source), isSmaller(source, destination)].map((test) =>
    at.hold(test),
  ) as [I32, I32];
  const isZero = at.hold(destination.significand.equals(0));
  const differs = at.hold(isNearer.or(isFurther).or(destination.sign.xor(source.sign).and(isZero.xor(1))));
  const order = at.choose(isNearer, source.sign.xor(1), destination.sign);
  return { sign: order.and(differs.or(isZero)), exponent: i32(0), significand: differs.zeroExtend() };
};

const EXACT: Readonly<Record<string, Operator<Unpacked>>> = {
  fcmp: compare,
  ftst: (_, source) => source,
  fint: (at, source) => roundToInteger(at, source, i32(0)),
  fintrz: (at, source) => roundToInteger(at, source, i32(1)),
};

function begin(cpu: Emitter, unusualModes: number): Attempt {
  const at = new Attempt(cpu);
  at.failIf(cpu.get(state.fpuAttention).or(cpu.get(state.fpcr).and(unusualModes)));
  return at;
}

/** A store has no result, and keeps the condition codes. */
function finish(cpu: Emitter, at: Attempt, onHost: () => void, result?: Unpacked): void {
  cpu.when(at.failed, onHost);
  const codes = result?.sign
    .multiply(ConditionCode.negative)
    .or(result.significand.equals(0).multiply(ConditionCode.zero));
  const kept = cpu.get(state.fpsr).and(~(Fpsr.exceptions | (result === undefined ? 0 : Fpsr.conditionCodes)));
  cpu.set(state.fpsr, kept.or(codes ?? 0).or(at.inexact.multiply(Exception.inex2 | Accrued.inex)));
  if (!isCoprocessor(cpu.features)) cpu.set(state.fpiar, cpu.pc);
}

function setResult(cpu: Emitter, command: number, result: Unpacked): void {
  const { signAndExponent, significand } = floatRegister(registerOf(command));
  cpu.set(signAndExponent, signAndExponentOf(result));
  cpu.set(significand, result.significand);
}

/** A general operation. `onHost` is the rest of the instruction in every case that is not a common one. */
export function operateQuickly(
  cpu: Emitter,
  operation: Operation,
  external: { readonly format: Format; readonly longs: readonly I32[] } | undefined,
  onHost: () => void,
): void {
  const { family, precision, hardware, isTest } = operation;
  const command = cpu.words[1] as number;
  const [rounded, exact] = [ROUNDED[family], EXACT[family]];
  const conversion = external && CONVERSIONS[external.format.suffix];
  const isLacking = cpu.features.fpu === "68040" && hardware.startsWith("6888x");
  if ((rounded ?? exact) === undefined || (external && conversion === undefined) || isLacking) {
    onHost();
    return;
  }
  const at = begin(cpu, Fpcr.rounding | (precision === undefined ? Fpcr.precision : 0));
  const source =
    conversion?.read(at, external?.longs as [I32, I32, I32]) ?? at.register(specifierOf(command));
  const destination = (): Unpacked => at.register(registerOf(command));
  const result =
    exact?.(at, source, destination) ??
    at.round(rounded?.(at, source, destination) as Unrounded, precision ?? EXTENDED);
  finish(cpu, at, onHost, result);
  if (!isTest) setResult(cpu, command, result);
}

/** `fmovecr` on a coprocessor, where it does not trap. */
export function loadConstantQuickly(cpu: Emitter, onHost: () => void): void {
  const command = cpu.words[1] as number;
  const unit = new Calculation(0);
  const { signExponent, significand } = romConstant(unit, extensionOf(command));
  const at = begin(cpu, Fpcr.rounding | Fpcr.precision);
  const result = at.unpack(i32(signExponent), i64(significand));
  at.inexact = i32(unit.exceptions === 0 ? 0 : 1);
  finish(cpu, at, onHost, result);
  setResult(cpu, command, result);
}

/** A store, whose long words it gives to `write`. C casts to integers in the mode that rounds toward zero. */
export function storeQuickly(
  cpu: Emitter,
  format: Format,
  write: (longs: readonly I32[]) => void,
  onHost: () => void,
): void {
  const conversion = CONVERSIONS[format.suffix];
  if (conversion === undefined) {
    onHost();
    return;
  }
  const isInteger = "bwl".includes(format.suffix);
  const at = begin(cpu, Fpcr.rounding & ~(isInteger ? 1 << TOWARD_ZERO_SHIFT : 0));
  const source = at.register(registerOf(cpu.words[1] as number));
  const longs = conversion.write(at, source, cpu.get(state.fpcr).bits(TOWARD_ZERO_SHIFT));
  finish(cpu, at, onHost);
  write(longs);
}
