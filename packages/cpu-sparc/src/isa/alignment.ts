import { hex } from "@rtems/machine";
import type { I32 } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import { Trap } from "../trap-types.ts";

function trapIfMisaligned(cpu: Emitter, address: I32, size: number, what: string): void {
  const trap = (at: number): void => cpu.host.trap(Trap.mem_address_not_aligned, `${what} ${hex(at >>> 0)}`);
  cpu.ir.when(address.and(size - 1), () => cpu.ir.abort(trap, address));
}

/** A load or store checks its own address; this is for when another check has to come after that one. */
export function requireAligned(cpu: Emitter, address: I32, size: number): void {
  trapIfMisaligned(cpu, address, size, `${size}-byte access at`);
}

export function requireAlignedTarget(cpu: Emitter, target: I32): void {
  trapIfMisaligned(cpu, target, 4, "jump to");
}
