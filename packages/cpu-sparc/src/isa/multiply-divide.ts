/** Multiply step, multiply and divide (V8 manual, B.17 to B.19). */

import { type I32, type I64, i32, join, select } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { icc, state } from "../state.ts";
import { Trap } from "../trap-types.ts";
import { alu, type Compute, testing } from "./arithmetic.ts";
import { Condition, testIcc } from "./condition-codes.ts";
import { type Definition, isV8 } from "./definition.ts";

function multiplyStep(a: I32, b: I32, cpu: Emitter): I32 {
  const { ir } = cpu;
  const y = ir.get(state.y);
  // "Less" is N xor V: the true sign of the last partial product.
  const partial = ir.hold(a.shiftRight(1).or(testIcc(cpu, Condition.less).shiftLeft(31)));
  const addend = ir.hold(b.and(i32(0).subtract(y.and(1))));
  icc.setByAddition(cpu.ir, partial, addend);
  ir.set(state.y, y.shiftRight(1).or(a.shiftLeft(31)));
  return partial.add(addend);
}

const multiply =
  (extend: (value: I32) => I64): Compute =>
  (a, b, { ir }) => {
    const product = ir.hold(extend(a).multiply(extend(b)));
    ir.set(state.y, product.high());
    return product.low();
  };

interface Quotient {
  readonly result: I32;
  readonly overflow: I32;
}

function divideUnsigned(cpu: Emitter, dividend: I64, divisor: I32): Quotient {
  const quotient = cpu.ir.hold(dividend.divideUnsigned(divisor.zeroExtend()));
  const overflow = quotient.high().differs(0);
  return { result: select(overflow, i32(-1), quotient.low()), overflow };
}

function divideSigned(cpu: Emitter, dividend: I64, divisor: I32): Quotient {
  const quotient = cpu.ir.hold(dividend.divide(divisor.signExtend()));
  const overflow = quotient.differs(quotient.low().signExtend());
  // The sign comes from the operands, because -2**63 / -1 wraps even in 64 bits.
  const limit = dividend.high().xor(divisor).shiftRightSigned(31).xor(0x7fff_ffff);
  return { result: select(overflow, limit, quotient.low()), overflow };
}

const divide =
  (quotientOf: typeof divideSigned, setsIcc: "plain" | "cc"): Compute =>
  (a, b, cpu) => {
    cpu.trapIf(b.equals(0), Trap.division_by_zero);
    const quotient = quotientOf(cpu, cpu.ir.hold(join(cpu.ir.get(state.y), a)), b);
    const result = cpu.ir.hold(quotient.result);
    if (setsIcc === "cc")
      icc.set(cpu.ir, { n: result.less(0), z: result.equals(0), v: quotient.overflow, c: i32(0) });
    return result;
  };

const umul = multiply((value) => value.zeroExtend());
const smul = multiply((value) => value.signExtend());
const MULTIPLY = { cycles: 5, needs: isV8 };
const DIVIDE = { cycles: 35, needs: isV8 };

export const multiplyAndDivide: readonly Definition[] = [
  alu("mulscc", "100100", multiplyStep),
  alu("umul", "001010", umul, MULTIPLY),
  alu("smul", "001011", smul, MULTIPLY),
  alu("umulcc", "011010", testing(umul), MULTIPLY),
  alu("smulcc", "011011", testing(smul), MULTIPLY),
  alu("udiv", "001110", divide(divideUnsigned, "plain"), DIVIDE),
  alu("sdiv", "001111", divide(divideSigned, "plain"), DIVIDE),
  alu("udivcc", "011110", divide(divideUnsigned, "cc"), DIVIDE),
  alu("sdivcc", "011111", divide(divideSigned, "cc"), DIVIDE),
];
