import {
  BUS_ERROR,
  type Device,
  type DeviceContext,
  type DeviceDefinition,
  registerBlock,
} from "@rtems/machine";
import { Control, ErrorManager } from "./errors.ts";
import { MecInterrupts } from "./interrupts.ts";
import { MemoryController } from "./memory-controller.ts";
import type { MecRegisters } from "./register.ts";
import { MecTimers } from "./timers.ts";
import { uartRegisters } from "./uarts.ts";
import { Watchdog } from "./watchdog.ts";

/**
 * The ERC32's memory controller and on-chip peripherals. It controls the board's memories named
 * `ram` and `prom`, and other devices' interrupt lines are its levels.
 */
export function mec({ at = 0x01f8_0000 }: { readonly at?: number } = {}): DeviceDefinition {
  return { at, size: 0x100, create };
}

function create(context: DeviceContext): Device {
  const interrupts = new MecInterrupts(context.processor);
  const errors = new ErrorManager(context, interrupts);
  const memory = new MemoryController(context, () => (errors.control & Control.blockProtection) !== 0);
  const timers = new MecTimers(context.clock, interrupts);
  const watchdog = new Watchdog(context, interrupts);
  context.controlInterrupts(interrupts);

  const registers: MecRegisters = {
    control: {
      offset: 0x00,
      reserved: Control.reserved,
      read: () => errors.control,
      write: (value) => {
        const changed = errors.control ^ value;
        errors.control = value;
        if (changed & Control.blockProtection) memory.updateProtection();
      },
    },
    softwareReset: {
      offset: 0x04,
      write: () => {
        if (errors.control & Control.softwareResetEnable) context.requestReset("software");
      },
    },
    powerDown: {
      offset: 0x08,
      write: () => {
        if (errors.control & Control.powerDownEnable) context.processor.powerDown();
      },
    },
    ...memory.registers(),
    ...interrupts.registers(),
    ...watchdog.registers(),
    ...timers.registers(),
    ...errors.registers(),
    ...uartRegisters(context, interrupts),
  };
  const block = registerBlock(registers, { strict: true });
  const byOffset = new Map(
    Object.entries(registers).map(([name, register]) => [register.offset, { ...register, name }]),
  );

  return {
    read(offset, width) {
      if (!context.processor.isSupervisor && byOffset.get(offset & ~3)?.isPrivileged) return BUS_ERROR;
      return block.read(offset, width);
    },
    write(offset, width, value) {
      if (width !== 4 || !context.processor.isSupervisor) return BUS_ERROR;
      const { name = "", reserved = 0 } = byOffset.get(offset) ?? {};
      if (value & reserved) errors.reservedBitsWritten(name, (value & reserved) >>> 0);
      return block.write(offset, width, value);
    },
    reset(cause) {
      errors.reset(cause);
      for (const part of [interrupts, memory, timers, watchdog]) part.reset();
    },
    boot() {
      errors.control |= Control.powerDownEnable;
      memory.boot();
      timers.boot();
      watchdog.disable();
    },
    accessFailed: (failure) => memory.accessFailed(failure),
    processorHalted: () => errors.processorHalted(),
  };
}
