import type { M68kDefinition } from "@rtems/cpu-m68k";
import { m68kPort } from "@rtems/cpu-m68k/port";
import { type Board, BoardError, type Hardware, hex } from "@rtems/machine";
import { type BoardSupport, mainMemory } from "@rtems/score";
import { gen68k } from "./gen68k/gen68k.ts";
import { mvme167 } from "./mvme167/mvme167.ts";
import type { Drivers } from "./support/drivers.ts";
import { gen68kDrivers } from "./support/gen68k.ts";
import { mvme167Drivers } from "./support/mvme167.ts";
import { uC5282Drivers } from "./support/uc5282.ts";
import { uC5282 } from "./uc5282/uc5282.ts";

/** `folder` is the one in `guest` that holds the board's `<bsp.h>`. */
function supportOf(
  board: Board,
  folder: string,
  drivers: (hardware: Hardware, board: Board) => Drivers,
): BoardSupport {
  const port = m68kPort(board.cpu);
  const ram = mainMemory(board);
  const { addressBits } = (board.cpu as M68kDefinition).features;
  if (ram.at + ram.size > 2 ** addressBits) {
    throw new BoardError(
      `Board ${board.name}: the ${board.cpu.model} has ${addressBits} address lines, but the RAM ends at ${hex(ram.at + ram.size)}`,
    );
  }
  return {
    board,
    port,
    ram,
    files: { includes: [new URL(`../guest/${folder}`, import.meta.url)] },
    serviceNames: [],
    attach: (hardware, bound) => ({ ...drivers(hardware, board), idle: () => bound.idle(), services: {} }),
  };
}

/** The executive's BSP for gen68k, or for a board that extends it. */
export const gen68kSupport = (board: Board = gen68k): BoardSupport =>
  supportOf(board, "gen68k", gen68kDrivers);

/** The executive's BSP for the MVME167, or for a board that extends it. */
export const mvme167Support = (board: Board = mvme167): BoardSupport =>
  supportOf(board, "mvme167", mvme167Drivers);

/** The executive's BSP for the uC5282, or for a board that extends it. */
export const uC5282Support = (board: Board = uC5282): BoardSupport =>
  supportOf(board, "uc5282", uC5282Drivers);
