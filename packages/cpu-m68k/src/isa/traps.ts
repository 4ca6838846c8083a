/** The instructions that trap: always, on a condition, or on a value out of bounds. */

import type { I32 } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { effectiveAddress, read } from "../operands.ts";
import { conditionCodes, dataRegister, generalRegister } from "../state.ts";
import { Vector } from "../vectors.ts";
import { flagsOf, setFlags, testCondition } from "./condition-codes.ts";
import {
  type Definition,
  from68010,
  fromCpu32,
  instruction,
  type Needs,
  notColdFire,
  onColdFire,
} from "./definition.ts";
import { type Size, signed, unsigned } from "./sizes.ts";

/** The manual defines only N, and only if it traps. The rest is what the 68000 does. */
function check(cpu: Emitter, value: I32, bound: I32, size: Size): void {
  setFlags(cpu, flagsOf(value, 4));
  cpu.internal(4);
  cpu.when(bound.less(value), () => cpu.trap(Vector.chk));
  cpu.when(value.less(0), () => {
    cpu.internalComputed(() => signed(bound.subtract(value), size).less(0).equals(0).shiftLeft(1), 2);
    cpu.trap(Vector.chk);
  });
  cpu.internal(2);
}

const CHECK_SIZES = [
  { size: 2, bit: "1", needs: notColdFire },
  { size: 4, bit: "0", needs: fromCpu32 },
] as const;

/** ColdFire has only the condition that never holds, to skip its operand. */
const hasTrapcc: Needs<"condition:4"> = (features, { condition }) =>
  fromCpu32(features) || (onColdFire(features) && condition === 1);

export const TRAPCC_FORMS = [
  { operand: ".w {immediate}", code: "010", size: 2 },
  { operand: ".l {immediate}", code: "011", size: 4 },
  { operand: "", code: "100", size: undefined },
] as const;

export const traps: readonly Definition[] = [
  instruction("trap #{number}", "0100 1110 0100 number:4", {}, (cpu, { number }) =>
    cpu.trap(Vector.trap0 + number),
  ),
  instruction("trapv", "0100 1110 0111 0110", { needs: notColdFire }, (cpu) =>
    cpu.when(conditionCodes.test(cpu, "overflow"), () => cpu.trap(Vector.trapcc)),
  ),
  ...TRAPCC_FORMS.map(({ operand, code, size }) =>
    instruction(
      `trap{condition}${operand}`,
      `0101 condition:4 1111 1 ${code}`,
      { size, hasImmediate: size !== undefined, needs: hasTrapcc },
      (cpu, { condition }) => cpu.when(testCondition(cpu, condition), () => cpu.trap(Vector.trapcc)),
    ),
  ),
  instruction("illegal", "0100 1010 1111 1100", {}, (cpu) => cpu.refuse(Vector.illegalInstruction)),
  instruction("bkpt #{number}", "0100 1000 0100 1 number:3", { needs: from68010 }, (cpu) =>
    cpu.refuse(Vector.illegalInstruction, "no hardware acknowledged the breakpoint"),
  ),

  ...CHECK_SIZES.map(({ size, bit, needs }) =>
    instruction(
      "chk.{size} {ea},d{dn}",
      `0100 dn:3 1${bit}0 ea:6`,
      { size, modes: Modes.data, needs },
      (cpu, { dn, ea }) => {
        const bound = cpu.hold(signed(read(cpu, ea, size), size));
        check(cpu, cpu.hold(signed(cpu.get(dataRegister(dn)), size)), bound, size);
      },
    ),
  ),
  instruction(
    "{name}.{size} {ea},{rn}",
    "0000 0 size:2 011 ea:6 | rn:4 traps:1 000 0000 0000",
    {
      modes: Modes.control,
      needs: fromCpu32,
      isRare: () => true,
      shows: { name: ({ traps }) => (traps ? "chk2" : "cmp2") },
    },
    (cpu, { size, ea, rn, traps }) => {
      const address = effectiveAddress(cpu, ea, 0);
      const [lower, upper] = [0, size].map((offset) => signed(cpu.load(address.add(offset), size), size)) as [
        I32,
        I32,
      ];
      // Distances from the lower bound serve signed and unsigned ranges alike. An address register is compared whole.
      const above = (value: I32): I32 => cpu.hold(unsigned(value.subtract(lower), rn < 8 ? size : 4));
      const distance = above(cpu.get(generalRegister(rn)));
      const range = above(upper);
      const isOutside = cpu.hold(range.below(distance));
      setFlags(cpu, { z: distance.equals(0).or(distance.equals(range)), c: isOutside });
      cpu.charge(8 * cpu.timing.instruction);
      if (traps) cpu.when(isOutside, () => cpu.trap(Vector.chk));
    },
  ),
];
