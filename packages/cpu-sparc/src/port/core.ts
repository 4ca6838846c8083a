import type { GuestMemory, PortBinding } from "@rtems/score";
import { Context } from "../flow.ts";
import type { SparcProcessor } from "../processor.ts";
import { Psr, state } from "../state.ts";
import { WindowedRegisters } from "./registers.ts";

/** The port's own corner of RAM, by offset. */
export const Reserved = {
  /** Where guest code that the executive has called returns to, and where the processor parks. */
  returnGate: 0,
  parkGate: 4,
  /** Room for the instructions of a fatal halt. */
  haltCode: 8,
  /** What %g6 points to. */
  perCpuControl: 32,
  bytes: 96,
} as const;

/** The processor, as every part of the port sees it. */
export class PortCore {
  readonly cpu: SparcProcessor;
  readonly memory: GuestMemory;
  readonly registers: WindowedRegisters;
  /** The address of the `Reserved` area. */
  reserved = 0;

  constructor(readonly binding: PortBinding) {
    this.cpu = binding.hardware.cpu as SparcProcessor;
    this.memory = binding.memory;
    this.registers = new WindowedRegisters(
      this.cpu.engine.registers,
      this.memory,
      this.cpu.features.registerWindows,
    );
  }

  /** The PSR without `icc` and CWP. */
  get psr(): number {
    return this.cpu.engine.registers.get(state.psr);
  }

  changePsr(mask: number, bits: number): void {
    this.cpu.engine.registers.set(state.psr, (this.psr & ~mask) | (bits & mask));
    if (this.cpu.isInterruptDue) this.cpu.noticeInterrupt();
  }

  /** PSR.EF for code that may, or may not, use an FPU. */
  fpuBit(isAllowed: boolean): number {
    return isAllowed && this.cpu.features.hasFpu ? Psr.enableFpu : 0;
  }

  continueAt(address: number): void {
    this.cpu.engine.moveTo(address, Context.sequential);
  }
}
