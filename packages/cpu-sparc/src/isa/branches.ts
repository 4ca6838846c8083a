/** Branches, calls and jumps (V8 manual, B.21, B.22, B.24 and B.25). */

import { type I32, i32 } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { Context } from "../flow.ts";
import { requireFpu } from "../fpu/gate.ts";
import { Penalty } from "../models.ts";
import { R, state } from "../state.ts";
import { requireAlignedTarget } from "./alignment.ts";
import { Condition, testIcc } from "./condition-codes.ts";
import { type Definition, format3, instruction } from "./definition.ts";

interface BranchFields {
  readonly annul: number;
  readonly cond: number;
  readonly displacement: number;
}

/** The annul bit skips the delay slot of a branch that is not taken, and of "branch always". */
function branchIf(cpu: Emitter, isTaken: I32, { annul, cond, displacement }: BranchFields): void {
  if (annul && cond === Condition.always) {
    cpu.ir.charge(Penalty.annulledSlot);
    cpu.continueAt(cpu.pc.add(displacement << 2));
    return;
  }
  cpu.when(isTaken, () => cpu.branch(displacement << 2));
  if (annul) {
    cpu.ir.charge(Penalty.annulledSlot);
    cpu.continueAt(cpu.npc.add(4));
  }
}

export const FLOAT_CONDITION_NAMES: readonly string[] = "n ne lg ul l ug g u a e ue ge uge le ule o".split(
  " ",
);

/** For each of the first eight conditions, a bit for each `fcc` that satisfies it: equal, less, greater, unordered. */
const FLOAT_CONDITIONS = [0b0000, 0b1110, 0b0110, 0b1010, 0b0010, 0b1100, 0b0100, 0b1000];

function testFcc({ ir }: Emitter, cond: number): I32 {
  const truth = (FLOAT_CONDITIONS[cond & 7] as number) ^ (cond & Condition.always ? 0b1111 : 0);
  return (cond & 7) === 0 ? i32(truth & 1) : i32(truth).bits(ir.get(state.fcc));
}

function jumpContext(rd: number, rs1: number): number {
  if (rd === R.o7) return Context.computedCall;
  return rd === 0 && (rs1 === R.o7 || rs1 === R.i7) ? Context.computedReturn : Context.computedJump;
}

export const branches: readonly Definition[] = [
  instruction("b{icc}{annul} {target}", "00 annul:1 cond:4 010 displacement:s22", (cpu, fields) => {
    branchIf(cpu, testIcc(cpu, fields.cond), fields);
  }),
  instruction("fb{fcc}{annul} {target}", "00 annul:1 cond:4 110 displacement:s22", (cpu, fields) => {
    requireFpu(cpu);
    branchIf(cpu, testFcc(cpu, fields.cond), fields);
  }),
  instruction("call {target}", "01 displacement:s30", (cpu, { displacement }) => {
    cpu.setRegister(R.o7, cpu.pc);
    cpu.branch(displacement << 2, true);
  }),
  format3(
    "jmpl {address}, {rd}",
    "10",
    "111000",
    (cpu, { rd, rs1, operand2 }) => {
      const target = cpu.ir.hold(cpu.register(rs1).add(cpu.operand(operand2)));
      requireAlignedTarget(cpu, target);
      cpu.setRegister(rd, cpu.pc);
      cpu.jump(target, jumpContext(rd, rs1));
    },
    { cycles: 2 },
  ),
];
