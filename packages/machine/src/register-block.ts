import { BUS_ERROR, type Device, type Width } from "./device.ts";

/** A 32-bit device register. */
export interface DeviceRegister {
  readonly offset: number;
  read?(): number;
  /** The value is unsigned. */
  write?(value: number): void;
}

/**
 * The bus side of a device made of named, big-endian 32-bit registers. A narrow read sees its part
 * of the register. A narrow write fills the register with copies of its data, as the byte lanes of
 * a SPARC bus do.
 */
export function registerBlock(
  registers: Readonly<Record<string, DeviceRegister>>,
  /** `strict` makes a bus error of an access that no register takes. Otherwise it reads 0 and writes nothing. */
  options: { readonly strict?: boolean } = {},
): Pick<Device, "read" | "write"> {
  const byOffset = new Map<number, DeviceRegister>();
  for (const [name, register] of Object.entries(registers)) {
    if (register.offset % 4 !== 0 || byOffset.has(register.offset)) {
      throw new RangeError(`The register ${name} needs an offset of its own that is a multiple of 4`);
    }
    byOffset.set(register.offset, register);
  }
  return {
    read(offset: number, width: Width): number | typeof BUS_ERROR {
      const register = byOffset.get(offset & ~3);
      if (register?.read === undefined) return options.strict ? BUS_ERROR : 0;
      return (register.read() << (8 * (offset & 3))) >>> (32 - 8 * width);
    },
    write(offset: number, width: Width, value: number): typeof BUS_ERROR | undefined {
      const register = byOffset.get(offset & ~3);
      if (register?.write === undefined) return options.strict ? BUS_ERROR : undefined;
      register.write(value * LANES[width]);
      return undefined;
    },
  };
}

const LANES = { 1: 0x0101_0101, 2: 0x0001_0001, 4: 1 };
