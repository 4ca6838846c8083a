/** `fbcc`, `fdbcc`, `fscc` and `ftrapcc`. */

import { hex } from "@rtems/machine";
import { type I32, i32 } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { type Definition, instruction } from "../isa/definition.ts";
import { branch } from "../isa/program-control.ts";
import { unsigned } from "../isa/sizes.ts";
import { TRAPCC_FORMS } from "../isa/traps.ts";
import { setData, write } from "../operands.ts";
import { dataRegister, state } from "../state.ts";
import { Vector } from "../vectors.ts";
import { PREDICATE_NAMES, predicateHolds, signalsUnordered } from "./conditions.ts";
import { Accrued, ConditionCode, Exception, Fpsr } from "./control.ts";
import { decodesFpu, type External, is68060, leaveToSoftware, markUsed, requireFpu } from "./gate.ts";
import { stepCycles } from "./timing.ts";
import { isCoprocessor } from "./traps.ts";

/** Bit n is set if the predicate holds for the condition codes n. */
function truthTable(predicate: number): number {
  let table = 0;
  for (let codes = 0; codes < 16; codes++)
    if (predicateHolds(predicate, codes << Fpsr.conditionShift)) table |= 1 << codes;
  return table;
}

/** Gives the rest of the instruction the truth of its predicate, as 0 or 1, unless BSUN traps. */
function test(cpu: Emitter, predicate: number, rest: (holds: I32) => void): void {
  const { fpu } = cpu.host;
  if (isCoprocessor(cpu.features)) markUsed(cpu);
  cpu.charge(stepCycles(cpu.features));
  const fpsr = cpu.get(state.fpsr);
  const holds = i32(truthTable(predicate)).bits(fpsr.shiftRight(Fpsr.conditionShift));
  if (signalsUnordered(predicate)) {
    cpu.when(fpsr.and(ConditionCode.nan), () => {
      cpu.set(state.fpsr, fpsr.or(Exception.bsun | Accrued.iop));
      cpu.when(cpu.get(state.fpcr).and(Exception.bsun), () => cpu.abort(() => fpu.takeUnordered()));
      rest(holds);
    });
  }
  rest(holds);
}

function conditionalBranch(cpu: Emitter, predicate: number, displacement: number): void {
  requireFpu(cpu);
  if (is68060(cpu)) cpu.set(state.fpiar, cpu.pc);
  test(cpu, predicate, (holds) => cpu.when(holds, () => branch(cpu, displacement)));
}

/** The 68060 has only the branch. */
function testUnless68060(
  cpu: Emitter,
  stem: string,
  { predicate, operand }: { predicate: number; operand?: External },
  rest: (holds: I32) => void,
): void {
  requireFpu(cpu, operand);
  if (is68060(cpu)) leaveToSoftware(cpu, stem + PREDICATE_NAMES[predicate], operand);
  else test(cpu, predicate, rest);
}

const traits = {
  needs: decodesFpu,
  shows: { cc: ({ predicate }: { predicate: number }): string => PREDICATE_NAMES[predicate] as string },
};

export const conditionals: readonly Definition[] = [
  instruction("fnop", "1111 001 010 000000 | 0000000000000000", { needs: decodesFpu }, (cpu) =>
    conditionalBranch(cpu, 0, 0),
  ),
  ...([2, 4] as const).map((size) =>
    instruction(
      "fb{cc}.{size} {target}",
      `1111 001 01${size === 2 ? "0" : "1"} 0 predicate:5`,
      { ...traits, size, hasImmediate: true },
      (cpu, { predicate, immediate }) => conditionalBranch(cpu, predicate, immediate),
    ),
  ),
  // Its displacement is from the third word.
  instruction(
    "fdb{cc} d{dn},{target}",
    "1111 001 001 001 dn:3 | 0000000000 0 predicate:5",
    {
      ...traits,
      size: 2,
      hasImmediate: true,
      shows: { ...traits.shows, target: ({ immediate }, address) => hex((address + 4 + immediate) >>> 0) },
    },
    (cpu, { dn, predicate, immediate }) =>
      testUnless68060(cpu, "fdb", { predicate }, (holds) =>
        cpu.when(holds.equals(0), () => {
          const count = cpu.get(dataRegister(dn));
          setData(cpu, dn, count.subtract(1), 2);
          cpu.when(unsigned(count, 2), () => branch(cpu, immediate + 2));
        }),
      ),
  ),
  ...TRAPCC_FORMS.map(({ operand, code, size }) =>
    instruction(
      `ftrap{cc}${operand}`,
      `1111 001 001 111 ${code} | 0000000000 0 predicate:5`,
      { ...traits, size, hasImmediate: size !== undefined },
      (cpu, { predicate }) =>
        testUnless68060(cpu, "ftrap", { predicate }, (holds) =>
          cpu.when(holds, () => cpu.trap(Vector.trapcc)),
        ),
    ),
  ),
  instruction(
    "fs{cc} {ea}",
    "1111 001 001 ea:6 | 0000000000 0 predicate:5",
    { ...traits, size: 1, modes: Modes.dataAlterable },
    (cpu, { ea, predicate }) =>
      testUnless68060(cpu, "fs", { predicate, operand: { ea, bytes: 1 } }, (holds) =>
        write(cpu, ea, 1, i32(0).subtract(holds)),
      ),
  ),
];
