import type { Image } from "@rtems/image";
import { Probe } from "@rtems/testing";
import {
  type BoardOptions,
  type CpuDefinition,
  type Device,
  type DeviceContext,
  type DeviceDefinition,
  defineBoard,
  ram,
  rom,
} from "../src/index.ts";

export const RAM = 0x1_0000;
export const RAM_END = 0x2_0000;
export const IO = 0x8000_0000;

/** A character takes 100 cycles at this clock rate. */
export const socket: CpuDefinition = {
  architecture: "sparc",
  model: "probe",
  frequency: 1_152_000,
  resetAddress: 0,
  instructionAlignment: 1,
  create: () => {
    throw new Error("Only a probe fits this socket");
  },
};

export const memory = [rom({ at: 0, size: "4KiB" }), ram({ at: RAM, size: "64KiB" })];

export function probeOf(options: Partial<BoardOptions> = {}): Probe {
  return new Probe(defineBoard({ name: "bench", cpu: socket, memory, ...options }));
}

export function device(at: number, create: (context: DeviceContext) => Partial<Device>): DeviceDefinition {
  return { at, size: 0x100, create: (context) => ({ read: () => 0, write: () => {}, ...create(context) }) };
}

/** A machine with one device, and what that device sees of it. */
export function withDevice(parts: Partial<Device> = {}): { probe: Probe; context: DeviceContext } {
  const contexts: DeviceContext[] = [];
  const part = device(IO, (context) => {
    contexts.push(context);
    return parts;
  });
  return { probe: probeOf({ devices: { part } }), context: contexts[0] as DeviceContext };
}

export function imageOf(entry: number | undefined, ...segments: [number, number[], number?][]): Image {
  return {
    format: "elf",
    architecture: "sparc",
    entry,
    segments: segments.map(([address, data, size = data.length]) => ({
      address,
      data: Uint8Array.from(data),
      size,
    })),
    symbols: { addressOf: () => undefined, locate: () => undefined },
  };
}
