/** The instructions that talk to a debugger's hardware. None is attached. */

import { Modes } from "../addressing.ts";
import { effectiveAddress, read } from "../operands.ts";
import { Vector } from "../vectors.ts";
import { type Definition, instruction, on, onColdFire } from "./definition.ts";

const hasDebugPort = on("coldfire", "68060");

export const debugSupport: readonly Definition[] = [
  instruction("halt", "0100 1010 1100 1000", { isPrivileged: true, needs: hasDebugPort }, (cpu) =>
    cpu.abort(() => cpu.host.halt("the processor executed halt")),
  ),
  instruction("pulse", "0100 1010 1100 1100", { needs: hasDebugPort }, () => {}),
  instruction(
    "wddata.{size} {ea}",
    "1111 1011 size:2 ea:6",
    { modes: Modes.memoryAlterable, needs: onColdFire },
    (cpu, { size, ea }) => {
      read(cpu, ea, size);
    },
  ),
  instruction(
    "wdebug.l {ea}",
    "1111 1011 11 ea:6 | 0000 0000 0000 0011",
    { isPrivileged: true, modes: ["(An)", "(d,An)"], needs: onColdFire },
    (cpu, { ea }) => {
      const command = effectiveAddress(cpu, ea, 0);
      for (const offset of [0, 4]) cpu.load(command.add(offset), 4);
    },
  ),
  instruction("bgnd", "0100 1010 1111 1010", { needs: on("cpu32") }, (cpu) =>
    cpu.refuse(Vector.illegalInstruction, "background debug mode is not enabled"),
  ),
];
