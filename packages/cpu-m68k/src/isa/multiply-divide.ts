/** Multiplication and division. */

import { type I32, type I64, i32, join, select } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { read } from "../operands.ts";
import { dataRegister } from "../state.ts";
import { Vector } from "../vectors.ts";
import { flagsOf, setByResult, setFlags } from "./condition-codes.ts";
import {
  type Definition,
  fromCpu32,
  hasShortAddress,
  instruction,
  type Needs,
  onColdFire,
} from "./definition.ts";
import { type Size, signed, unsigned } from "./sizes.ts";

function chargeFor(cpu: Emitter, operation: "multiply" | "divide", size: Size): void {
  cpu.charge(cpu.timing.arithmetic?.[operation][size >> 2] ?? 0);
}

const widened = (value: I32, isSigned: boolean): I64 => (isSigned ? value.signExtend() : value.zeroExtend());
const fitsLong = (value: I64, isSigned: boolean): I32 => value.equals(widened(value.low(), isSigned));
const magnitude = (value: I32): I32 => select(value.less(0), i32(0).subtract(value), value);
const [CLEAR, SET] = [i32(0), i32(1)];

function checkDivisor(cpu: Emitter, divisor: I32): void {
  cpu.when(divisor.equals(0), () => {
    // ColdFire returns to the division.
    if (onColdFire(cpu.features)) return cpu.refuse(Vector.divideByZero);
    setFlags(cpu, { c: CLEAR });
    cpu.internal(4);
    cpu.trap(Vector.divideByZero);
  });
}

/** The manuals define only V and C, but for ColdFire. */
function overflow(cpu: Emitter): void {
  const known = onColdFire(cpu.features) ? { n: CLEAR, z: CLEAR } : cpu.is68000 ? { n: SET, z: CLEAR } : {};
  setFlags(cpu, { ...known, v: SET, c: CLEAR });
}

/** The microcode shifts and subtracts. A step costs more if no bit is shifted out, and most if it cannot subtract. */
function unsignedDivisionTime(cpu: Emitter, dividend: I32, divisor: I32): I32 {
  const subtrahend = cpu.hold(divisor.shiftLeft(16));
  let rest = dividend;
  let cycles = i32(72);
  for (let step = 0; step < 15; step++) {
    const shifted = cpu.hold(rest.shiftLeft(1));
    const cost = cpu.hold(select(rest.less(0), i32(0), select(shifted.below(subtrahend), i32(4), 2)));
    rest = cpu.hold(select(cost.equals(4), shifted, shifted.subtract(subtrahend)));
    cycles = cycles.add(cost);
  }
  return cycles;
}

/** The microcode divides magnitudes, and spends longer on each zero among the quotient's upper 15 bits. */
function signedDivisionTime(dividend: I32, divisor: I32, quotient: I32): I32 {
  const bySigns = select(
    dividend.less(0),
    select(divisor.less(0), i32(120), 122),
    select(divisor.less(0), i32(118), 116),
  );
  return bySigns.add(magnitude(quotient).not().and(0xfffe).ones().shiftLeft(1));
}

function divideWord(cpu: Emitter, dn: number, source: I32, isSigned: boolean): void {
  const divisor = cpu.hold(isSigned ? signed(source, 2) : unsigned(source, 2));
  const dividend = cpu.get(dataRegister(dn));
  checkDivisor(cpu, divisor);
  chargeFor(cpu, "divide", 2);
  const [top, bottom] = isSigned ? [magnitude(dividend), magnitude(divisor)] : [dividend, divisor];
  cpu.when(bottom.notAbove(top.shiftRight(16)), () => {
    cpu.internalComputed(() => (isSigned ? select(dividend.less(0), i32(14), 12) : i32(6)), 14);
    overflow(cpu);
  });
  const quotient = cpu.hold(isSigned ? dividend.divide(divisor) : dividend.divideUnsigned(divisor));
  cpu.internalComputed(
    () =>
      isSigned
        ? signedDivisionTime(dividend, divisor, quotient)
        : unsignedDivisionTime(cpu, dividend, divisor),
    152,
  );
  if (isSigned) cpu.when(quotient.differs(signed(quotient, 2)), () => overflow(cpu));
  const remainder = dividend.subtract(quotient.multiply(divisor));
  cpu.set(dataRegister(dn), remainder.shiftLeft(16).or(unsigned(quotient, 2)));
  setByResult(cpu, quotient, 2);
}

const SMALLEST = 1 << 31;

/** With two registers, ColdFire gives only the remainder. */
function divideLong(cpu: Emitter, dq: number, dr: number, divisor: I32, isSigned: boolean): void {
  const dividend = cpu.get(dataRegister(dq));
  checkDivisor(cpu, divisor);
  chargeFor(cpu, "divide", 4);
  if (isSigned) cpu.when(divisor.equals(-1).and(dividend.equals(SMALLEST)), () => overflow(cpu));
  const quotient = cpu.hold(isSigned ? dividend.divide(divisor) : dividend.divideUnsigned(divisor));
  if (dr !== dq) cpu.set(dataRegister(dr), dividend.subtract(quotient.multiply(divisor)));
  if (dr === dq || !onColdFire(cpu.features)) cpu.set(dataRegister(dq), quotient);
  setByResult(cpu, quotient, 4);
}

function divideQuad(cpu: Emitter, dq: number, dr: number, source: I32, isSigned: boolean): void {
  const dividend = cpu.hold(join(cpu.get(dataRegister(dr)), cpu.get(dataRegister(dq))));
  const divisor = widened(source, isSigned);
  checkDivisor(cpu, source);
  chargeFor(cpu, "divide", 4);
  const quotient = cpu.hold(isSigned ? dividend.divide(divisor) : dividend.divideUnsigned(divisor));
  cpu.when(fitsLong(quotient, isSigned).equals(0), () => overflow(cpu));
  cpu.set(dataRegister(dr), dividend.subtract(quotient.multiply(divisor)).low());
  cpu.set(dataRegister(dq), quotient.low());
  setByResult(cpu, quotient.low(), 4);
}

const longForm: Needs = (features, { ea }) =>
  fromCpu32(features) || (onColdFire(features) && hasShortAddress(ea));
const word = { size: 2, modes: Modes.data } as const;
const long = { size: 4, modes: Modes.data, needs: longForm } as const;
const quad = { size: 4, modes: Modes.data, needs: fromCpu32, isRare: () => true } as const;

function ofSign(letter: "u" | "s", bit: "0" | "1"): Definition[] {
  const isSigned = letter === "s";
  const extended = (value: I32): I32 => (isSigned ? signed(value, 2) : unsigned(value, 2));
  const product = (cpu: Emitter, source: I32, dl: number): I64 =>
    widened(source, isSigned).multiply(widened(cpu.get(dataRegister(dl)), isSigned));
  return [
    instruction(`mul${letter}.w {ea},d{dn}`, `1100 dn:3 ${bit}11 ea:6`, word, (cpu, { dn, ea }) => {
      const source = read(cpu, ea, 2);
      // The microcode adds once for each 1 or, in Booth's method for signed numbers, for each change of bit.
      const additions = (): I32 => unsigned(isSigned ? source.xor(source.shiftLeft(1)) : source, 2).ones();
      cpu.internalComputed(() => additions().shiftLeft(1).add(34), 66);
      chargeFor(cpu, "multiply", 2);
      const result = cpu.hold(extended(source).multiply(extended(cpu.get(dataRegister(dn)))));
      cpu.set(dataRegister(dn), result);
      setByResult(cpu, result, 4);
    }),
    instruction(
      `mul${letter}.l {ea},d{dl}`,
      `0100 1100 00 ea:6 | 0 dl:3 ${bit} 0 0000000 ---`,
      long,
      (cpu, { dl, ea }) => {
        const whole = cpu.hold(product(cpu, read(cpu, ea, 4), dl));
        chargeFor(cpu, "multiply", 4);
        cpu.set(dataRegister(dl), whole.low());
        if (!onColdFire(cpu.features))
          cpu.when(fitsLong(whole, isSigned).equals(0), () =>
            setFlags(cpu, { ...flagsOf(whole.low(), 4), v: SET }),
          );
        setByResult(cpu, whole.low(), 4);
      },
    ),
    instruction(
      `mul${letter}.l {ea},d{dh}:d{dl}`,
      `0100 1100 00 ea:6 | 0 dl:3 ${bit} 1 0000000 dh:3`,
      quad,
      (cpu, { dl, dh, ea }) => {
        const whole = cpu.hold(product(cpu, read(cpu, ea, 4), dl));
        chargeFor(cpu, "multiply", 4);
        cpu.set(dataRegister(dl), whole.low());
        cpu.set(dataRegister(dh), whole.high());
        setByResult(cpu, whole.high().or(whole.low().differs(0)), 4);
      },
    ),
    instruction(`div${letter}.w {ea},d{dn}`, `1000 dn:3 ${bit}11 ea:6`, word, (cpu, { dn, ea }) =>
      divideWord(cpu, dn, read(cpu, ea, 2), isSigned),
    ),
    ...(
      [
        [`div${letter}.l {ea},d{dq}`, (_, { dq, dr }) => dq === dr],
        [`rem${letter}.l {ea},d{dr}:d{dq}`, onColdFire],
        [`div${letter}l.l {ea},d{dr}:d{dq}`, fromCpu32],
      ] satisfies [string, Needs<"dq:3 dr:3">][]
    ).map(([syntax, isForm]) =>
      instruction(
        syntax,
        `0100 1100 01 ea:6 | 0 dq:3 ${bit} 0 0000000 dr:3`,
        {
          ...long,
          needs: (features, operands) => longForm(features, operands) && isForm(features, operands),
        },
        (cpu, { dq, dr, ea }) => divideLong(cpu, dq, dr, read(cpu, ea, 4), isSigned),
      ),
    ),
    instruction(
      `div${letter}.l {ea},d{dr}:d{dq}`,
      `0100 1100 01 ea:6 | 0 dq:3 ${bit} 1 0000000 dr:3`,
      quad,
      (cpu, { dq, dr, ea }) => divideQuad(cpu, dq, dr, read(cpu, ea, 4), isSigned),
    ),
  ];
}

export const multiplyDivide: readonly Definition[] = [...ofSign("u", "0"), ...ofSign("s", "1")];
