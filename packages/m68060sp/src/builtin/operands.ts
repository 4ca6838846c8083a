/** The operand outside the FPU, reached through the address that the processor has stacked. */

import {
  formatOf,
  type Longs,
  Opclass,
  type OperandFormat,
  opclassOf,
  partSize,
  partsOf,
  specifierOf,
  Vector,
} from "@rtems/cpu-m68k/internal";
import { type AccessFailure, describeFailure } from "@rtems/machine";
import { Format, faultStatus, longRegister } from "../exception-frame.ts";
import { isConstant } from "./arithmetic.ts";
import type { Emulation } from "./emulation.ts";

/** A source as it lies in memory or in a data register. */
export interface External {
  readonly format: OperandFormat;
  readonly longs: Longs;
}

const Mode = { dataRegister: 0, postincrement: 3, predecrement: 4 } as const;
const IMMEDIATE = 0o74;

const STACK_POINTER = 7;

const modeOf = ({ opcode }: Emulation): number => (opcode >> 3) & 7;

/** Moves the register of `(An)+` or `-(An)` past an operand or, with a `direction` of -1, back again. */
function step(emulation: Emulation, { size }: OperandFormat, direction: 1 | -1): void {
  const { cpu, opcode } = emulation;
  const mode = modeOf(emulation);
  if (mode !== Mode.postincrement && mode !== Mode.predecrement) return;
  const name = `a${opcode & 7}`;
  const bytes = (opcode & 7) === STACK_POINTER ? Math.max(size, 2) : size;
  cpu.writeRegister(
    name,
    longRegister(cpu, name) + (mode === Mode.postincrement ? bytes : -bytes) * direction,
  );
}

/** Of twelve bytes at `-(An)`, the processor has come only to the last four. */
export const trueAddress = (emulation: Emulation, { size }: OperandFormat, stacked: number): number =>
  size === 12 && modeOf(emulation) === Mode.predecrement ? (stacked - 8) >>> 0 : stacked;

/** The program can run the instruction again once its handler has put the memory right. */
function accessError(
  emulation: Emulation,
  { size }: OperandFormat,
  address: number,
  failure: AccessFailure,
): void {
  const { cpu } = emulation;
  const status = faultStatus(failure.kind, size, cpu.status.system);
  cpu.continueAt(emulation.instruction);
  emulation.exit(Vector.busError, Format.eightWords, [address, status], describeFailure(failure));
}

export function readImmediate({ cpu, instruction, command }: Emulation): External {
  const format = formatOf(specifierOf(command));
  const word = (offset: number): number => cpu.bus.peek(instruction + 4 + offset) ?? 0;
  const long = (offset: number): number =>
    format.size < 4 ? word(0) : word(offset) * 0x1_0000 + word(offset + 2);
  return { format, longs: [long(0), long(4), long(8)] };
}

/** Nothing for `fmovecr`, or for a source in the FPU. */
export function readSource(emulation: Emulation, stacked: number): External | undefined | "fault" {
  const { cpu, opcode, command } = emulation;
  if (opclassOf(command) !== Opclass.externalSource || isConstant(command)) return undefined;
  const format = formatOf(specifierOf(command));
  if ((opcode & 0o77) === IMMEDIATE) return readImmediate(emulation);
  if (modeOf(emulation) === Mode.dataRegister)
    return { format, longs: [longRegister(cpu, `d${opcode & 7}`), 0, 0] };
  const address = trueAddress(emulation, format, stacked);
  const longs: [number, number, number] = [0, 0, 0];
  for (const offset of partsOf(format)) {
    const value = cpu.bus.read(address + offset, partSize(format));
    if (typeof value === "object") {
      accessError(emulation, format, address, value);
      return "fault";
    }
    longs[offset / 4] = value;
  }
  step(emulation, format, 1);
  return { format, longs };
}

/** False after an access error. The processor has stepped the address register for all but twelve bytes. */
export function writeDestination(
  emulation: Emulation,
  { format, longs }: External,
  address: number,
): boolean {
  const { cpu, opcode } = emulation;
  if (modeOf(emulation) === Mode.dataRegister) {
    const name = `d${opcode & 7}`;
    const mask = -1 >>> (32 - 8 * format.size);
    cpu.writeRegister(name, (longRegister(cpu, name) & ~mask) | (longs[0] & mask));
    return true;
  }
  if (format.size === 12) step(emulation, format, 1);
  for (const offset of partsOf(format)) {
    const failure = cpu.bus.write(address + offset, partSize(format), longs[offset / 4] as number);
    if (failure === undefined) continue;
    step(emulation, format, -1);
    accessError(emulation, format, address, failure);
    return false;
  }
  return true;
}
