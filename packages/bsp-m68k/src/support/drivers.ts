import type { BoardDrivers, DeviceRegisters } from "@rtems/score";

/** What differs between the boards. */
export type Drivers = Pick<BoardDrivers, "console" | "clock" | "interrupts">;

export const isWithin = (line: number, first: number, last: number): boolean =>
  Number.isInteger(line) && line >= first && line <= last;

export function changeBits(device: DeviceRegisters, offset: number, bits: number, isSet: boolean): void {
  const value = device.read(offset);
  device.write(offset, (isSet ? value | bits : value & ~bits) >>> 0);
}
