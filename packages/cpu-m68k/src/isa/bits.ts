/** The single-bit instructions. */

import { type I32, i32 } from "@rtems/translator";
import { except, Modes, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { fetchOperand } from "../operands.ts";
import { dataRegister } from "../state.ts";
import { setByResult, setFlags } from "./condition-codes.ts";
import {
  type Definition,
  hasShortAddress,
  instruction,
  type Needs,
  notColdFire,
  onIsaAPlus,
} from "./definition.ts";

interface Kind {
  readonly name: string;
  readonly code: "00" | "01" | "10" | "11";
  readonly change?: (value: I32, mask: I32) => I32;
  /** On a data register. */
  readonly internal: number;
}

const KINDS: readonly Kind[] = [
  { name: "btst", code: "00", internal: 2 },
  { name: "bchg", code: "01", internal: 2, change: (value, mask) => value.xor(mask) },
  { name: "bclr", code: "10", internal: 4, change: (value, mask) => value.and(mask.not()) },
  { name: "bset", code: "11", internal: 2, change: (value, mask) => value.or(mask) },
];

function forms({ name, code, change, internal }: Kind): Definition[] {
  const perform = (cpu: Emitter, number: I32, ea: Operand): void => {
    const size = ea.mode === "Dn" ? 4 : 1;
    const mask = cpu.hold(i32(1).shiftLeft(number.and(8 * size - 1)));
    const { value, write } = fetchOperand(cpu, ea, size);
    setFlags(cpu, { z: value.and(mask).equals(0) });
    if (ea.mode === "Dn" || ea.mode === "#") cpu.internal(internal);
    if (change === undefined) return;
    if (ea.mode === "Dn") cpu.internalComputed(() => number.bits(4).shiftLeft(1), 2);
    write(change(value, mask));
  };
  const modes = change === undefined ? Modes.data : Modes.dataAlterable;
  const needs: Needs = (features, { ea }) => notColdFire(features) || hasShortAddress(ea);
  return [
    instruction(`${name} d{dn},{ea}`, `0000 dn:3 1 ${code} ea:6`, { size: 1, modes }, (cpu, { dn, ea }) =>
      perform(cpu, cpu.get(dataRegister(dn)), ea),
    ),
    instruction(
      `${name} #{bit},{ea}`,
      `0000 1000 ${code} ea:6 | -------- bit:8`,
      { size: 1, modes: except(modes, "#"), needs },
      (cpu, { bit, ea }) => {
        cpu.fetch(1);
        perform(cpu, i32(bit), ea);
      },
    ),
  ];
}

export const bits: readonly Definition[] = [
  ...KINDS.flatMap(forms),
  instruction("ff1 d{dn}", "0000 0100 1100 0 dn:3", { needs: onIsaAPlus }, (cpu, { dn }) => {
    const value = cpu.get(dataRegister(dn));
    setByResult(cpu, value, 4);
    cpu.set(dataRegister(dn), value.leadingZeros());
  }),
];
