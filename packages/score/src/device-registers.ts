import { type Board, BoardError, type Hardware, hex } from "@rtems/machine";

/** A device's 32-bit registers, by offset, as a BSP's driver reaches them. */
export interface DeviceRegisters {
  read(offset: number): number;
  write(offset: number, value: number): void;
}

/** The registers of the device that has this name on the board. */
export function deviceRegisters({ bus }: Hardware, board: Board, name: string): DeviceRegisters {
  const at = board.devices[name]?.at;
  if (at === undefined)
    throw new BoardError(`Board ${board.name}: the executive needs a device named ${name}`);
  const refused = (offset: number): BoardError =>
    new BoardError(`Board ${board.name}: ${name} refused its driver's access at ${hex(at + offset)}`);
  return {
    read(offset) {
      const value = bus.read(at + offset, 4);
      if (typeof value === "object") throw refused(offset);
      return Number(value) >>> 0;
    },
    write(offset, value) {
      if (bus.write(at + offset, 4, value) !== undefined) throw refused(offset);
    },
  };
}

/** The board's memory named `ram`. */
export function mainMemory(board: Board): { readonly at: number; readonly size: number } {
  const ram = board.memory.find(({ name, writable }) => name === "ram" && writable);
  if (ram === undefined) throw new BoardError(`Board ${board.name}: the executive needs a RAM named ram`);
  return ram;
}
