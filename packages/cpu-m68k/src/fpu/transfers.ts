import { hex } from "@rtems/machine";
import { ABORTED } from "@rtems/translator";
import type { M68kProcessor } from "../processor.ts";
import { TIMING } from "../timing.ts";
import { Vector } from "../vectors.ts";
import { fromLongs, type Longs, toLongs } from "./arithmetic/extended.ts";

export const EXTENDED_BYTES = 12;

/** The bytes that were moved, unless an exception was taken instead. */
type Moved = number | typeof ABORTED;

/** Moves between the FPU and memory whose length is not in the instruction. One that faults changes no register. */
export class Transfers {
  constructor(private readonly cpu: M68kProcessor) {}

  storeRegisters(numbers: readonly number[], address: number, endsThere: boolean): Moved {
    const longs = numbers.flatMap((number) => toLongs(this.cpu.fpu.read(number)));
    return this.write(longs, address, endsThere);
  }

  loadRegisters(numbers: readonly number[], address: number): Moved {
    const longs = this.read(address, 3 * numbers.length);
    if (longs === ABORTED) return ABORTED;
    for (const number of numbers)
      this.cpu.fpu.write(number, fromLongs(longs.splice(0, 3) as unknown as Longs));
    return EXTENDED_BYTES * numbers.length;
  }

  save(address: number, endsThere: boolean): Moved {
    const moved = this.write(this.cpu.fpu.frame, address, endsThere);
    if (moved !== ABORTED) this.cpu.fpu.save();
    return moved;
  }

  restore(address: number): Moved {
    const { fpu, exceptions } = this.cpu;
    const first = this.read(address, 1);
    if (first === ABORTED) return ABORTED;
    const header = first[0] as number;
    const length = fpu.frameLength(header);
    if (length === undefined) {
      exceptions.refuse(
        Vector.formatError,
        `the FPU's frame at ${hex(address >>> 0)} begins with ${hex(header)}`,
      );
      return ABORTED;
    }
    const rest = this.read(address + 4, length - 1);
    if (rest === ABORTED) return ABORTED;
    fpu.restoreFrame([header, ...rest]);
    return 4 * length;
  }

  private read(address: number, count: number): number[] | typeof ABORTED {
    const longs: number[] = [];
    while (longs.length < count) {
      const long = this.cpu.load((address + 4 * longs.length) >>> 0, 4, 1);
      if (long === ABORTED) return ABORTED;
      longs.push(long as number);
    }
    this.charge(count);
    return longs;
  }

  private write(longs: readonly number[], address: number, endsThere: boolean): Moved {
    const bytes = 4 * longs.length;
    const start = endsThere ? address - bytes : address;
    if (longs.some((long, index) => this.cpu.store((start + 4 * index) >>> 0, 4, 1, long | 0) === ABORTED))
      return ABORTED;
    this.charge(longs.length);
    return bytes;
  }

  private charge(longs: number): void {
    this.cpu.time.now += longs * (1 + TIMING[this.cpu.features.core].access[1]);
  }
}
