/** The forms that the arithmetic, logical and decimal instructions have in common. */

import { i32 } from "@rtems/translator";
import { implied, isMemory, type ModeSet, Modes, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { fetchOperand, read, setData } from "../operands.ts";
import { addressRegister, dataRegister } from "../state.ts";
import type { Operation } from "./condition-codes.ts";
import {
  type Definition,
  instruction,
  longOnColdFire,
  longRegisterOnColdFire,
  type Operands,
} from "./definition.ts";
import type { Size } from "./sizes.ts";

/** The 68000's ALU is a word wide, so it takes longer over a long word in a register. */
export function chargeLongRegister(cpu: Emitter, ea: Operand, size: Size, cycles: number): void {
  if (size === 4 && !isMemory(ea)) cpu.internal(cycles);
}

export const fetchImmediate = (cpu: Emitter, size: Size): void => cpu.fetch(size === 4 ? 2 : 1);

type WithRegister = Operands<"dn:3">;

export function toRegister(name: string, line: string, modes: ModeSet, operation: Operation): Definition {
  const traits = { modes, needs: longOnColdFire };
  return instruction(`${name}.{size} {ea},d{dn}`, `${line} dn:3 0 size:2 ea:6`, traits, (cpu, operands) => {
    const { dn, size, ea } = operands as WithRegister;
    const source = read(cpu, ea, size);
    if (size === 4) cpu.internal(isMemory(ea) ? 2 : 4);
    setData(cpu, dn, operation(cpu, cpu.get(dataRegister(dn)), source, size), size);
  });
}

export function fromRegister(name: string, line: string, modes: ModeSet, operation: Operation): Definition {
  const traits = { modes, needs: longOnColdFire };
  return instruction(`${name}.{size} d{dn},{ea}`, `${line} dn:3 1 size:2 ea:6`, traits, (cpu, operands) => {
    const { dn, size, ea } = operands as WithRegister;
    const { value, write } = fetchOperand(cpu, ea, size);
    chargeLongRegister(cpu, ea, size, 4);
    write(operation(cpu, value, cpu.get(dataRegister(dn)), size));
  });
}

export function fromImmediate(name: string, code: string, operation: Operation): Definition {
  const traits = { modes: Modes.dataAlterable, hasImmediate: true, needs: longRegisterOnColdFire };
  return instruction(
    `${name}.{size} {immediate},{ea}`,
    `0000 ${code} size:2 ea:6`,
    traits,
    (cpu, operands) => {
      const { size, ea, immediate } = operands;
      fetchImmediate(cpu, size);
      const { value, write } = fetchOperand(cpu, ea, size);
      chargeLongRegister(cpu, ea, size, 4);
      write(operation(cpu, value, i32(immediate), size));
    },
  );
}

/** Takes the operand from zero, or works on it alone. */
export function unary(name: string, code: string, operation: Operation): Definition {
  const traits = { modes: Modes.dataAlterable, needs: longRegisterOnColdFire };
  return instruction(`${name}.{size} {ea}`, `0100 ${code} size:2 ea:6`, traits, (cpu, { size, ea }) => {
    const { value, write } = fetchOperand(cpu, ea, size);
    chargeLongRegister(cpu, ea, size, 2);
    write(operation(cpu, i32(0), value, size));
  });
}

type Pair = Operands<"rx:3 ry:3">;

/** `Dy,Dx` of multiple-precision arithmetic. */
export function betweenRegisters(cpu: Emitter, operands: Operands, operation: Operation): void {
  const { rx, ry, size } = operands as Pair;
  setData(cpu, rx, operation(cpu, cpu.get(dataRegister(rx)), cpu.get(dataRegister(ry)), size), size);
}

/** `-(Ay),-(Ax)` of multiple-precision arithmetic. */
export function betweenDescendingOperands(cpu: Emitter, operands: Operands, operation: Operation): void {
  const { rx, ry, size } = operands as Pair;
  if (cpu.is68000 && size === 4) {
    // The low word is read first, and the register is stepped after it.
    const descend = (register: number) => {
      const address = cpu.hold(cpu.get(addressRegister(register)).subtract(4));
      const low = cpu.load(address.add(2), 2);
      cpu.set(addressRegister(register), address);
      return { address, value: cpu.hold(cpu.load(address, 2).shiftLeft(16).or(low)) };
    };
    cpu.internal(2);
    cpu.lead(2);
    const source = descend(ry);
    const destination = descend(rx);
    cpu.store(destination.address, 4, operation(cpu, destination.value, source.value, size));
    return;
  }
  const source = read(cpu, implied("-(An)", ry), size);
  // The second decrement overlaps the first read.
  cpu.internal(-2);
  cpu.lead(-2);
  const { value, write } = fetchOperand(cpu, implied("-(An)", rx), size);
  write(operation(cpu, value, source, size));
}
