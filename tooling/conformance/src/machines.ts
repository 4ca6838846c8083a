import { type M68kModel, m68k } from "@rtems/cpu-m68k";
import type { M68kProcessor } from "@rtems/cpu-m68k/internal";
import { withSoftwarePackage } from "@rtems/m68060sp";
import { openModule } from "@rtems/m68060sp/node";
import { type Board, createMachine, type Machine, type Tier } from "@rtems/machine";
import { type BoardName, boards } from "./boards.ts";
import { unpackMotorolaPackage } from "./m68060sp-sources.ts";

/** A machine, in terms that can be sent to another process. All but the board are for an m68k. */
export interface MachineChoice {
  readonly board: BoardName;
  readonly cpu?: M68kModel;
  readonly softwarePackage?: "builtin" | "motorola";
  /** Whether an operand at an odd address is no error, even on a 68000. */
  readonly allowsOddOperands?: boolean;
}

async function boardFor({ board: name, cpu: model, softwarePackage }: MachineChoice): Promise<Board> {
  const stock: Board = boards[name];
  const board = model === undefined ? stock : { ...stock, cpu: m68k({ model, clock: stock.cpu.frequency }) };
  if (softwarePackage === undefined) return board;
  if (softwarePackage === "builtin") return withSoftwarePackage(board);
  const folder = await unpackMotorolaPackage();
  return withSoftwarePackage(board, { isp: openModule(folder, "isp"), fpsp: openModule(folder, "fpsp") });
}

export async function loadMachine(choice: MachineChoice, tier: Tier, image: Uint8Array): Promise<Machine> {
  const machine = createMachine(await boardFor(choice), { tier }).load(image);
  if (choice.allowsOddOperands) (machine.cpu as M68kProcessor).allowOddOperands();
  return machine;
}
