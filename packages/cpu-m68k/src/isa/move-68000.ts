/**
 * A 68000's `move` of a word or long word to memory, in its microcode's order. The order shows only
 * in what an address error leaves behind: the flags, the address register, the stacked PC and opcode.
 */

import type { I32 } from "@rtems/translator";
import { isMemory, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { controlAddress, effectiveAddress } from "../operands.ts";
import { generalRegister } from "../state.ts";
import { flagsOf, setByResult, setFlags } from "./condition-codes.ts";
import type { Operands } from "./definition.ts";

/** The next opcode is fetched first, and a long word is written from its low end. */
function moveDescending(cpu: Emitter, value: I32, { size, destination }: Operands): void {
  const register = generalRegister(destination.register);
  const address = cpu.hold(cpu.get(register).subtract(size));
  setByResult(cpu, value, size);
  if (size === 2) cpu.set(register, address);
  cpu.internal(4);
  cpu.lead(2);
  if (size === 2) cpu.latchNextOpcode();
  cpu.storeDescending(address, size, value);
  cpu.internal(-4);
  cpu.set(register, address);
}

function addressOf(cpu: Emitter, destination: Operand, isFromMemory: boolean): I32 {
  if (destination.words.length === 0) cpu.lead(2);
  else if (destination.mode === "(xxx).l" && isFromMemory) cpu.fetch(1);
  else return effectiveAddress(cpu, destination, 0);
  return cpu.hold(controlAddress(cpu, destination));
}

export function moveToMemoryOn68000(cpu: Emitter, value: I32, operands: Operands): void {
  const { size, ea, destination } = operands;
  const { mode } = destination;
  cpu.fetch(0);
  if (mode === "-(An)") {
    moveDescending(cpu, value, operands);
    return;
  }
  const address = addressOf(cpu, destination, isMemory(ea));
  const writesAtOnce = destination.words.length === 0 || (mode === "(xxx).l" && isMemory(ea));
  if (size === 2 || (writesAtOnce && isMemory(ea))) {
    setByResult(cpu, value, 2);
  } else if (isMemory(ea) || mode.startsWith("(xxx)")) {
    setByResult(cpu, value, 4);
  } else if (!writesAtOnce) {
    const { n, z } = flagsOf(value.shiftRight(16), 2);
    setFlags(cpu, { n, z });
  }
  cpu.store(address, size, value);
  setByResult(cpu, value, size);
  if (mode === "(An)+") cpu.set(generalRegister(destination.register), address.add(size));
}
