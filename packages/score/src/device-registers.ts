import { type Board, BoardError, type Hardware, hex } from "@rtems/machine";

/** A device's registers, by offset, as a BSP's driver reaches them. The default width is 4 bytes. */
export interface DeviceRegisters {
  read(offset: number, width?: 1 | 2 | 4): number;
  write(offset: number, value: number, width?: 1 | 2 | 4): void;
}

/** The registers of the device that has this name on the board. */
export function deviceRegisters({ bus }: Hardware, board: Board, name: string): DeviceRegisters {
  const at = board.devices[name]?.at;
  if (at === undefined)
    throw new BoardError(`Board ${board.name}: the executive needs a device named ${name}`);
  const refused = (offset: number): BoardError =>
    new BoardError(`Board ${board.name}: ${name} refused its driver's access at ${hex(at + offset)}`);
  return {
    read(offset, width = 4) {
      const value = bus.read(at + offset, width);
      if (typeof value === "object") throw refused(offset);
      return Number(value) >>> 0;
    },
    write(offset, value, width = 4) {
      if (bus.write(at + offset, width, value) !== undefined) throw refused(offset);
    },
  };
}

/** The board's memory named `ram`. */
export function mainMemory(board: Board): { readonly at: number; readonly size: number } {
  const ram = board.memory.find(({ name, writable }) => name === "ram" && writable);
  if (ram === undefined) throw new BoardError(`Board ${board.name}: the executive needs a RAM named ram`);
  return ram;
}
