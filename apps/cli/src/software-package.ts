import { ModuleError, type PackageOptions, trappedInstructions, withSoftwarePackage } from "@rtems/m68060sp";
import { openModule } from "@rtems/m68060sp/node";
import type { Board, Machine } from "@rtems/machine";
import { CommandError } from "./failure.ts";
import { say } from "./output.ts";

/** The busiest instructions tell where the time goes; the API has the rest. */
const REPORTED_INSTRUCTIONS = 20;

export function aboutModules<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof ModuleError ? new CommandError(error.message) : error;
  }
}

export const motorolaPackage = (folder: string): PackageOptions => ({
  isp: openModule(folder, "isp"),
  fpsp: openModule(folder, "fpsp"),
});

/** The board with the package that `run --package` names. */
export function withPackage(board: Board, name = "builtin"): Board {
  if (name === "none") return board;
  if (name === "motorola")
    throw new CommandError("for Motorola's package, give --package the folder that holds isp.sa and fpsp.sa");
  return aboutModules(() => withSoftwarePackage(board, name === "builtin" ? {} : motorolaPackage(name)));
}

export function reportTraps(machine: Machine): void {
  const traps = trappedInstructions(machine);
  const [busiest] = traps;
  if (busiest === undefined) return;
  const lines = traps.slice(0, REPORTED_INSTRUCTIONS).map(({ count, address, instruction, cause }) => {
    return `${`${count}`.padStart(`${busiest.count}`.length)}  ${machine.describe(address)}: ${instruction} (${cause})`;
  });
  if (traps.length > lines.length) lines.push(`and ${traps.length - lines.length} more`);
  const total = traps.reduce((sum, { count }) => sum + count, 0);
  say(`traps to the software package: ${total}`, lines);
}
