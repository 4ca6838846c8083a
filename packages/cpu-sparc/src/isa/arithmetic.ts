/** Logical, shift, add, subtract and tagged instructions (V8 manual, B.9 to B.16). */

import { ConditionCodes, type Flags, type I32 } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { icc } from "../state.ts";
import { Trap } from "../trap-types.ts";
import { Condition, testIcc } from "./condition-codes.ts";
import { type Definition, format3, instruction, type Traits } from "./definition.ts";

export type Compute = (a: I32, b: I32, cpu: Emitter) => I32;

/** `r[rd] = compute(r[rs1], operand2)`. */
export function alu(name: string, op3: string, compute: Compute, traits?: Traits): Definition {
  return format3(
    `${name} {rs1}, {operand2}, {rd}`,
    "10",
    op3,
    (cpu, { rd, rs1, operand2 }) =>
      cpu.setRegister(rd, compute(cpu.register(rs1), cpu.operand(operand2), cpu)),
    traits,
  );
}

/** Also sets N and Z from the result, and clears V and C. */
export const testing =
  (compute: Compute): Compute =>
  (a, b, cpu) => {
    const result = cpu.ir.hold(compute(a, b, cpu));
    icc.setByResult(cpu.ir, result);
    return result;
  };

const logical = (name: string, op3: string, compute: Compute): Definition[] => [
  alu(name, `00${op3}`, compute),
  alu(`${name}cc`, `01${op3}`, testing(compute)),
];

const carry = (cpu: Emitter): I32 => testIcc(cpu, Condition.carrySet);

/** B.14 and B.16: a tag that is not zero counts as an overflow. */
function tagged(cpu: Emitter, a: I32, b: I32, flags: Flags, onOverflow: "flag" | "trap"): void {
  const v = cpu.ir.hold(flags.v.or(a.or(b).and(3).differs(0)));
  if (onOverflow === "trap") cpu.trapIf(v, Trap.tag_overflow);
  icc.set(cpu.ir, { ...flags, v });
}

const taggedAdd =
  (onOverflow: "flag" | "trap"): Compute =>
  (a, b, cpu) => {
    tagged(cpu, a, b, ConditionCodes.ofSum(a, b, a.add(b)), onOverflow);
    return a.add(b);
  };

const taggedSubtract =
  (onOverflow: "flag" | "trap"): Compute =>
  (a, b, cpu) => {
    tagged(cpu, a, b, ConditionCodes.ofDifference(a, b, a.subtract(b)), onOverflow);
    return a.subtract(b);
  };

export const arithmetic: readonly Definition[] = [
  instruction("sethi %hi({high}), {rd}", "00 rd:5 100 imm22:22", (cpu, { rd, imm22 }) =>
    cpu.setRegister(rd, imm22 << 10),
  ),

  ...logical("and", "0001", (a, b) => a.and(b)),
  ...logical("or", "0010", (a, b) => a.or(b)),
  ...logical("xor", "0011", (a, b) => a.xor(b)),
  ...logical("andn", "0101", (a, b) => a.and(b.not())),
  ...logical("orn", "0110", (a, b) => a.or(b.not())),
  ...logical("xnor", "0111", (a, b) => a.xor(b.not())),

  alu("sll", "100101", (a, b) => a.shiftLeft(b)),
  alu("srl", "100110", (a, b) => a.shiftRight(b)),
  alu("sra", "100111", (a, b) => a.shiftRightSigned(b)),

  alu("add", "000000", (a, b) => a.add(b)),
  alu("addcc", "010000", (a, b, cpu) => {
    icc.setByAddition(cpu.ir, a, b);
    return a.add(b);
  }),
  alu("addx", "001000", (a, b, cpu) => a.add(b).add(carry(cpu))),
  alu("addxcc", "011000", (a, b, cpu) => {
    const result = cpu.ir.hold(a.add(b).add(carry(cpu)));
    icc.set(cpu.ir, ConditionCodes.ofSum(a, b, result));
    return result;
  }),

  alu("sub", "000100", (a, b) => a.subtract(b)),
  alu("subcc", "010100", (a, b, cpu) => {
    icc.setBySubtraction(cpu.ir, a, b);
    return a.subtract(b);
  }),
  alu("subx", "001100", (a, b, cpu) => a.subtract(b).subtract(carry(cpu))),
  alu("subxcc", "011100", (a, b, cpu) => {
    const result = cpu.ir.hold(a.subtract(b).subtract(carry(cpu)));
    icc.set(cpu.ir, ConditionCodes.ofDifference(a, b, result));
    return result;
  }),

  alu("taddcc", "100000", taggedAdd("flag")),
  alu("tsubcc", "100001", taggedSubtract("flag")),
  alu("taddcctv", "100010", taggedAdd("trap")),
  alu("tsubcctv", "100011", taggedSubtract("trap")),
];
