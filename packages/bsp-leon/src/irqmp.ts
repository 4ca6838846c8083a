import {
  type Device,
  type DeviceRegister,
  type InterruptController,
  type ProcessorPins,
  registerBlock,
} from "@rtems/machine";
import { type AmbaDevice, APB_WAIT_STATES, Core, gaisler } from "./amba.ts";

/** GRLIB's interrupt controller, for one processor and lines 1 to 15. */
export function irqmp({ at }: { readonly at: number }): AmbaDevice {
  return {
    at,
    size: 0x100,
    waitStates: APB_WAIT_STATES,
    amba: gaisler(Core.irqmp, 2),
    create(context): Device {
      const controller = new Irqmp(context.processor);
      context.controlInterrupts(controller);
      return { ...registerBlock(controller.registers()), reset: () => controller.reset() };
    },
  };
}

const LINES = 0xfffe;

class Irqmp implements InterruptController {
  /** Lines in the upper of the two priority classes. */
  private urgent = 0;
  private pending = 0;
  private forced = 0;
  private mask = 0;
  /** A line that is held high becomes pending again as soon as it is cleared. */
  private high = 0;

  constructor(private readonly processor: ProcessorPins) {}

  registers(): Record<string, DeviceRegister> {
    const field = (name: "urgent" | "pending" | "forced" | "mask", offset: number): DeviceRegister => ({
      offset,
      read: () => this[name],
      write: (value) => {
        this[name] = value & LINES;
        this.update();
      },
    });
    return {
      level: field("urgent", 0x00),
      pending: field("pending", 0x04),
      force: field("forced", 0x08),
      clear: {
        offset: 0x0c,
        write: (value) => {
          this.pending &= ~value;
          this.update();
        },
      },
      // One processor, running, and no extended interrupts.
      multiprocessorStatus: { offset: 0x10, read: () => 0 },
      processorMask: field("mask", 0x40),
      processorForce: {
        offset: 0x80,
        read: () => this.forced,
        // The lower half sets bits and the upper half clears them.
        write: (value) => {
          this.forced = (this.forced | value) & ~(value >>> 16) & LINES;
          this.update();
        },
      },
    };
  }

  reset(): void {
    this.urgent = this.pending = this.forced = this.mask = 0;
    this.update();
  }

  /** Line 0 is GRLIB's way to say that a core has no interrupt. */
  hasLine(line: number): boolean {
    return Number.isInteger(line) && line >= 0 && line <= 15;
  }

  setLine(line: number, high: boolean): void {
    const bit = (1 << line) & LINES;
    this.high = high ? this.high | bit : this.high & ~bit;
    this.update();
  }

  acknowledge(level: number): void {
    const bit = 1 << level;
    if (this.forced & bit) this.forced &= ~bit;
    else this.pending &= ~bit;
    this.update();
  }

  private update(): void {
    this.pending |= this.high;
    const requests = (this.pending | this.forced) & this.mask;
    this.processor.setInterruptLevel(31 - Math.clz32((requests & this.urgent || requests) | 1));
  }
}
