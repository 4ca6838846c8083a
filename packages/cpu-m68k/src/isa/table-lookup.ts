/** The CPU32's table lookup with interpolation (CPU32 Reference Manual, 4.6). */

import { type I32, type I64, i32, select } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { effectiveAddress, setData } from "../operands.ts";
import { dataRegister } from "../state.ts";
import { flagsOf, setFlags } from "./condition-codes.ts";
import { type Definition, instruction, type Operands, on } from "./definition.ts";
import { signed, unsigned } from "./sizes.ts";

type TableOperands = Operands<"dx:3 isSigned:1 keepsFraction:1">;

/** The low byte of Dx says how far from the first entry to the second, in 256ths. */
function interpolate(
  cpu: Emitter,
  { dx, size, isSigned, keepsFraction }: TableOperands,
  entries: readonly I32[],
): void {
  const widen = (entry: I32): I64 =>
    isSigned ? signed(entry, size).signExtend() : unsigned(entry, size).zeroExtend();
  const [first, second] = entries.map(widen) as [I64, I64];
  const step = cpu.hold(second.subtract(first).multiply(cpu.get(dataRegister(dx)).and(0xff).zeroExtend()));
  cpu.charge(26);
  if (keepsFraction) {
    const whole = cpu.hold(first.shiftLeft(8).add(step));
    const kept = isSigned ? whole.low().signExtend() : whole.low().zeroExtend();
    cpu.set(dataRegister(dx), whole.low());
    setFlags(cpu, { ...flagsOf(whole.low(), 4), v: whole.differs(kept) });
    return;
  }
  // A half rounds away from zero if the table is signed, and up if not.
  const half = select(step.less(0).and(i32(isSigned)), i32(127), 128).zeroExtend();
  const result = cpu.hold(first.add(step.add(half).shiftRightSigned(8)).low());
  setData(cpu, dx, result, size);
  setFlags(cpu, flagsOf(result, size));
}

const traits = {
  needs: on("cpu32"),
  shows: {
    name: ({ isSigned, keepsFraction }: TableOperands) =>
      `tbl${isSigned ? "s" : "u"}${keepsFraction ? "n" : ""}`,
  },
};

export const tableLookup: readonly Definition[] = [
  instruction(
    "{name}.{size} {ea},d{dx}",
    "1111 1000 00 ea:6 | 0 dx:3 isSigned:1 keepsFraction:1 01 size:2 000000",
    { ...traits, modes: Modes.control },
    (cpu, operands) => {
      const { ea, dx, size } = operands;
      const entry = cpu.hold(
        effectiveAddress(cpu, ea, 0).add(cpu.get(dataRegister(dx)).bits(8, 8).multiply(size)),
      );
      interpolate(cpu, operands, [cpu.load(entry, size), cpu.load(entry.add(size), size)]);
    },
  ),
  instruction(
    "{name}.{size} d{dm}:d{dn},d{dx}",
    "1111 1000 0000 0 dm:3 | 0 dx:3 isSigned:1 keepsFraction:1 00 size:2 000 dn:3",
    traits,
    (cpu, operands) =>
      interpolate(cpu, operands, [cpu.get(dataRegister(operands.dm)), cpu.get(dataRegister(operands.dn))]),
  ),
];
