import type { GuestMemory, PortBinding } from "@rtems/score";
import type { FpuState } from "../fpu/fpu.ts";
import type { M68kFeatures } from "../models.ts";
import type { M68kProcessor } from "../processor.ts";
import { generalRegister, Sr } from "../state.ts";
import type { StackName } from "../status.ts";

/** The port's own corner of RAM, by offset. */
export const Reserved = {
  /** Executables read it here, in `__m68k_read_tp`. */
  threadPointer: 0,
  /** The top of the stack that a processor with a master stack changes to while the system is initialised. */
  earlyInterruptStack: 4096,
  /** Where guest code that the executive has called returns to, where the processor parks, and where vectors lead. */
  returnGate: 4352,
  parkGate: 4356,
  vectorGate: 4360,
  virtualTableGate: 4364,
  /** Room for the instructions of a fatal halt. */
  haltCode: 4368,
  bytes: 4384,
} as const;

/** The general registers, by their number in a `movem` list. */
export const R = { d0: 0, a0: 8, fp: 14, sp: 15, count: 16 } as const;

/** The FPU of each piece of code that a thread's traps have interrupted, the latest first. */
export interface InterruptedFpu {
  readonly state: FpuState;
  readonly outer: InterruptedFpu | undefined;
}

/** The processor, as every part of the port sees it. */
export class PortCore {
  readonly cpu: M68kProcessor;
  readonly features: M68kFeatures;
  readonly memory: GuestMemory;
  /** The address of the `Reserved` area. */
  reserved = 0;
  /** Whether the executive has moved to the interrupt stack, as opposed to the processor alone. */
  isOnInterruptStack = false;
  interruptedFpu: InterruptedFpu | undefined;

  constructor(readonly binding: PortBinding) {
    this.cpu = binding.hardware.cpu as M68kProcessor;
    this.features = this.cpu.features;
    this.memory = binding.memory;
  }

  /** Unsigned. */
  get(register: number): number {
    return this.cpu.engine.registers.get(generalRegister(register)) >>> 0;
  }

  set(register: number, value: number): void {
    this.cpu.engine.registers.set(generalRegister(register), value);
  }

  /** The system byte of the status register. */
  get sr(): number {
    return this.cpu.status.system;
  }

  /** A change of S or M changes the stack pointer. */
  changeSr(mask: number, bits: number): void {
    this.cpu.status.writeSystem((this.sr & ~mask) | (bits & mask));
  }

  /** The bits of the status register that choose the stack of a task. */
  get taskState(): number {
    return Sr.supervisor | (this.features.hasSeparateStacks ? Sr.master : 0);
  }

  get taskStack(): StackName {
    return this.features.hasSeparateStacks ? "msp" : "isp";
  }

  push(value: number): void {
    const address = this.get(R.sp) - 4;
    this.memory.writeWord(address, value);
    this.set(R.sp, address);
  }

  pop(): number {
    const address = this.get(R.sp);
    const value = this.memory.readWord(address);
    this.set(R.sp, address + 4);
    return value;
  }

  /** Nothing where there is no memory. */
  peek(address: number, size: 2 | 4): number | undefined {
    const value = this.binding.hardware.arena.find(address, size)?.read(address, size);
    return value === undefined ? undefined : (value as number) >>> 0;
  }

  isVectorGate(address: number): boolean {
    const offset = this.cpu.bus.onPins(address) - this.reserved;
    return offset === Reserved.vectorGate || offset === Reserved.virtualTableGate;
  }
}
