import type { DeviceRegister } from "@rtems/machine";

export interface MecRegister extends DeviceRegister {
  /** Bits that must be written as 0. */
  readonly reserved?: number;
}

export type MecRegisters = Record<string, MecRegister>;
