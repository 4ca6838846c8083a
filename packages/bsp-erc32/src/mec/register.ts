import type { DeviceRegister } from "@rtems/machine";

export interface MecRegister extends DeviceRegister {
  /** Bits that must be written as 0. */
  readonly reserved?: number;
  /** Only the supervisor may read it, because reading changes it. Only the supervisor writes any register. */
  readonly isPrivileged?: boolean;
}

export type MecRegisters = Record<string, MecRegister>;
