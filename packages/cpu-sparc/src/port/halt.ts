import { Psr, R } from "../state.ts";
import { type PortCore, Reserved } from "./core.ts";
import { SYSTEM_CALL } from "./startup.ts";

const SYS_EXIT = 1;
/** `wr %g0, %asr19` and `ba,a` back to it, or `ba,a` to itself. */
const POWER_DOWN_LOOP = [0xa780_0000, 0x30bf_ffff];
const ENDLESS_LOOP = [0x3080_0000];

/** The two default fatal error handlers, as instructions that the processor really runs. */
export function halt(core: PortCore, source: number, code: number, powerDown: boolean): void {
  const { registers, memory, cpu } = core;
  const address = core.reserved + Reserved.haltCode;
  let instructions = cpu.features.hasLeon3Registers ? POWER_DOWN_LOOP : ENDLESS_LOOP;
  core.changePsr(Psr.interruptLevel | Psr.supervisor, -1);
  if (!powerDown) {
    registers.set(R.g1, SYS_EXIT);
    registers.set(R.g2, source);
    registers.set(R.g3, code);
    // A trap while traps are disabled is the system error that hands over to a debugger.
    core.changePsr(Psr.enableTraps, 0);
    instructions = [SYSTEM_CALL];
  }
  for (const [index, word] of instructions.entries()) memory.writeWord(address + 4 * index, word);
  core.continueAt(address);
}
