import { erc32 } from "@rtems/bsp-erc32";
import { leon3 } from "@rtems/bsp-leon";
import { gen68k, mvme167, uC5282 } from "@rtems/bsp-m68k";
import { type M68kModel, m68k } from "@rtems/cpu-m68k";
import type { Image } from "@rtems/image";
import { type Board, boardsFor } from "@rtems/machine";

export const boards = { erc32, leon3, gen68k, mvme167, uC5282 } as const;

export type BoardName = keyof typeof boards;

export function boardThatFits(image: Image): BoardName | undefined {
  return boardsFor(Object.values(boards), image)[0]?.name as BoardName | undefined;
}

/** A machine, in terms that can be sent to another process. */
export interface MachineChoice {
  readonly board: BoardName;
  /** In place of the board's own m68k. */
  readonly cpu?: M68kModel;
}

export function boardFor({ board: name, cpu: model }: MachineChoice): Board {
  const board = boards[name];
  return model === undefined ? board : { ...board, cpu: m68k({ model, clock: board.cpu.frequency }) };
}
