import { hex } from "@rtems/machine";
import type { CallingConvention, Word } from "@rtems/score";
import { toU32 } from "@rtems/score/internal";
import { INTEGER_NAMES, Psr, R } from "../state.ts";
import { Trap } from "../trap-types.ts";
import { type PortCore, Reserved } from "./core.ts";
import { MINIMUM_FRAME_BYTES } from "./registers.ts";

const REGISTER_ARGUMENTS = 6;
/** Where the seventh argument lies, from the caller's %sp. */
const STACK_ARGUMENTS = 92;
/** A function returns past the call and its delay slot. */
const RETURN_OFFSET = 8;

/** The System V ABI. The executive is entered as a leaf function is, and opens a window to call out. */
export class Calls implements CallingConvention {
  readonly preservedRegisters: readonly string[] = [...INTEGER_NAMES.slice(16), "g6", "g7"];

  constructor(private readonly core: PortCore) {}

  get stackPointer(): number {
    // A trap's window has no stack pointer of its own yet.
    return this.core.registers.get(this.core.psr & Psr.enableTraps ? R.sp : R.fp);
  }

  get callSite(): number {
    return this.core.registers.get(R.o7);
  }

  /** A window trap handler has moved to another window, so the processor's own record is used. */
  get place(): number {
    const { psr, cpu } = this.core;
    return psr & Psr.enableTraps ? cpu.pc : cpu.trappedAt;
  }

  argument(index: number): number {
    const { registers, memory } = this.core;
    if (index < REGISTER_ARGUMENTS) return registers.get(R.o0 + index);
    return memory.readWord(registers.get(R.sp) + STACK_ARGUMENTS + 4 * (index - REGISTER_ARGUMENTS));
  }

  return(result: Word): void {
    this.core.registers.set(R.o0, toU32(result));
    this.core.continueAt((this.callSite + RETURN_OFFSET) & ~3);
  }

  call(address: number, args: readonly Word[]): void {
    const { registers, memory, reserved } = this.core;
    const onStack = Math.max(0, args.length - REGISTER_ARGUMENTS);
    const frame = (registers.get(R.sp) - MINIMUM_FRAME_BYTES - 4 * onStack) & ~7;
    registers.save(frame);
    for (const [index, value] of args.entries()) {
      if (index < REGISTER_ARGUMENTS) registers.set(R.o0 + index, toU32(value));
      else memory.writeWord((frame >>> 0) + STACK_ARGUMENTS + 4 * (index - REGISTER_ARGUMENTS), toU32(value));
    }
    registers.set(R.o7, reserved + Reserved.returnGate - RETURN_OFFSET);
    if (address % 4 === 0) this.core.continueAt(address);
    else this.core.cpu.trap(Trap.mem_address_not_aligned, `call of ${hex(address)}`);
  }

  finishCall(): number {
    const result = this.core.registers.get(R.o0);
    this.core.registers.restore();
    return result;
  }

  park(): void {
    this.core.continueAt(this.core.reserved + Reserved.parkGate);
  }
}
