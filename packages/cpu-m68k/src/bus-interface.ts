import type { AccessFailure, Bus } from "@rtems/machine";
import type { Arena } from "@rtems/translator";
import type { Size } from "./isa/sizes.ts";

/** Turns an operand of any alignment into transfers that memories and devices can answer. */
export class BusInterface {
  constructor(
    private readonly bus: Bus,
    private readonly arena: Arena,
    private readonly mask: number,
  ) {}

  /** Unsigned. */
  read(address: number, size: Size): number | AccessFailure {
    const at = this.onPins(address);
    if (this.isOneTransfer(at, size)) {
      const value = this.bus.read(at, size);
      return typeof value === "object" ? value : Number(value) >>> 0;
    }
    const half = (size / 2) as Size;
    const high = this.read(at, half);
    if (typeof high === "object") return high;
    const low = this.read(at + half, half);
    return typeof low === "object" ? low : high * 256 ** half + low;
  }

  write(address: number, size: Size, value: number): AccessFailure | undefined {
    const at = this.onPins(address);
    if (this.isOneTransfer(at, size)) return this.bus.write(at, size, value);
    const half = (size / 2) as Size;
    return this.write(at, half, value >> (8 * half)) ?? this.write(at + half, half, value);
  }

  /** An instruction word, with no effect on the machine. Only memory holds instructions. */
  peek(address: number): number | undefined {
    const at = this.onPins(address);
    return this.arena.find(at, 2)?.read(at, 2) as number | undefined;
  }

  onPins(address: number): number {
    return (address & this.mask) >>> 0;
  }

  private isOneTransfer(address: number, size: Size): boolean {
    return (
      address % size === 0 ||
      (address + size - 1 <= this.mask && this.arena.find(address, size) !== undefined)
    );
  }
}
