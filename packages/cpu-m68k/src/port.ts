import { BoardError, type CpuDefinition } from "@rtems/machine";
import type { CpuPort, GuestFiles } from "@rtems/score";
import { linkerScript } from "@rtems/score/internal";
import type { M68kDefinition } from "./m68k.ts";
import { multilibOf } from "./port/multilib.ts";

const guest = (path: string): URL => new URL(`../guest/${path}`, import.meta.url);

const FILES: GuestFiles = {
  includes: [guest("include")],
  libraries: [guest("library")],
  linkerScript: linkerScript(),
};

/** The executive's port to a processor that `m68k` defined. */
export function m68kPort(cpu: CpuDefinition): Pick<CpuPort, "multilib"> {
  if (cpu.architecture !== "m68k")
    throw new BoardError(`The m68k port cannot run a ${cpu.architecture} processor`);
  return { multilib: multilibOf((cpu as M68kDefinition).features, FILES) };
}
