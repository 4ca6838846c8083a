import { Sr } from "../state.ts";
import { type PortCore, R, Reserved } from "./core.ts";

/** `stop #0x2700`, then a `bra.s` back to it, for after a non-maskable interrupt, and a `nop`. */
const STOP_LOOP = [0x4e72_2700, 0x60fa_4e71];

/** The default fatal error handler, as instructions that the processor really runs. */
export function halt(core: PortCore, code: number): void {
  const address = core.reserved + Reserved.haltCode;
  core.changeSr(Sr.systemByte, Sr.supervisor | Sr.interruptMask);
  core.set(R.d0, code);
  for (const [index, words] of STOP_LOOP.entries()) core.memory.writeWord(address + 4 * index, words);
  core.cpu.continueAt(address);
}
