/** Works out effective addresses, and reads and writes what they name. */

import { type I32, i32 } from "@rtems/translator";
import { type Index, isMemory, type Operand } from "./addressing.ts";
import type { Emitter } from "./emitter.ts";
import { merged, type Size } from "./isa/sizes.ts";
import { dataRegister, generalRegister, state } from "./state.ts";

export const isPcRelative = ({ mode }: Operand): boolean => mode === "(d,PC)" || mode === "(d,PC,Xn)";
export const isIndexed = ({ indexing }: Operand): boolean => indexing !== undefined;

function scaled(cpu: Emitter, index: Index | undefined): I32 {
  if (index === undefined) return i32(0);
  const value = cpu.get(generalRegister(index.register));
  return (index.isLong ? value : value.signExtendHalf()).shiftLeft(index.scale);
}

/** The address in a control mode, at no cost in time. */
export function controlAddress(cpu: Emitter, operand: Operand): I32 {
  const { mode, register, value, offset, indexing } = operand;
  if (mode === "(xxx).w" || mode === "(xxx).l") return i32(value);
  let base = i32(value);
  if (indexing?.hasBase !== false)
    base = isPcRelative(operand) ? cpu.pc.add(offset + value) : cpu.get(generalRegister(register)).add(value);
  if (indexing === undefined) return base;
  const index = scaled(cpu, indexing.index);
  const { indirection } = indexing;
  if (indirection === undefined) return base.add(index);
  const pointer = indirection.indexesAfter ? cpu.load(base, 4).add(index) : cpu.load(base.add(index), 4);
  return pointer.add(indirection.outer);
}

/** Only ColdFire lets a byte make the stack pointer odd. */
export const stepOf = (cpu: Emitter, { register }: Operand, bytes: number): number =>
  bytes === 1 && generalRegister(register) === state.sp && cpu.features.core !== "coldfire" ? 2 : bytes;

/** The address of an operand of so many bytes in memory. It steps the register of `(An)+` and `-(An)`. */
export function effectiveAddress(cpu: Emitter, operand: Operand, bytes: number): I32 {
  const { mode, words } = operand;
  if (mode === "(An)+" || mode === "-(An)") {
    const register = generalRegister(operand.register);
    const before = cpu.hold(cpu.get(register));
    const step = stepOf(cpu, operand, bytes);
    const after = mode === "(An)+" ? before.add(step) : cpu.hold(before.subtract(step));
    cpu.set(register, after);
    return mode === "(An)+" ? before : after;
  }
  if (isIndexed(operand)) cpu.internal(2);
  cpu.fetch(words.length);
  return cpu.hold(controlAddress(cpu, operand));
}

export function setData(cpu: Emitter, register: number, value: I32, size: Size): void {
  const data = dataRegister(register);
  cpu.set(data, size === 4 ? value : merged(cpu.get(data), value, size));
}

/** An operand that has been read, and can be written back. */
export interface Fetched {
  readonly value: I32;
  write(value: I32): void;
}

/** A write to an address register sets all of it. */
export function fetchOperand(cpu: Emitter, operand: Operand, size: Size): Fetched {
  const { mode, register } = operand;
  if (isMemory(operand)) return fetchFromMemory(cpu, operand, size);
  cpu.fetch(operand.words.length);
  return {
    value: mode === "#" ? i32(operand.value) : cpu.get(generalRegister(register)),
    write: (value) => setData(cpu, register, value, mode === "An" ? 4 : size),
  };
}

function fetchFromMemory(cpu: Emitter, operand: Operand, size: Size): Fetched {
  const { mode } = operand;
  // The 68000 steps the register of a long word's `(An)+` only once it has read the first half.
  const stepsLate = mode === "(An)+" && size === 4;
  const register = generalRegister(operand.register);
  const address = stepsLate ? cpu.hold(cpu.get(register)) : effectiveAddress(cpu, operand, size);
  if (mode === "-(An)") cpu.internal(2);
  if (mode === "-(An)" && size < 4) cpu.lead(2);
  if (mode.startsWith("(d")) cpu.lead(-2);
  const value = cpu.load(address, size, isPcRelative(operand) ? "program" : "data");
  if (stepsLate) cpu.set(register, address.add(4));
  return { value, write: (result) => cpu.store(address, size, result) };
}

export const read = (cpu: Emitter, operand: Operand, size: Size): I32 =>
  fetchOperand(cpu, operand, size).value;

export function write(cpu: Emitter, operand: Operand, size: Size, value: I32): void {
  if (isMemory(operand)) cpu.store(effectiveAddress(cpu, operand, size), size, value);
  else setData(cpu, operand.register, value, operand.mode === "An" ? 4 : size);
}

/** For an instruction that only writes. The 68000 reads the operand first all the same. */
export function overwriter(cpu: Emitter, operand: Operand, size: Size): (value: I32) => void {
  return cpu.is68000 ? fetchOperand(cpu, operand, size).write : (value) => write(cpu, operand, size, value);
}
