import type { Fault, Stop } from "@rtems/machine";
import type { Arena } from "@rtems/translator";
import type { NamedRegisters } from "./named-registers.ts";
import { Tbr } from "./state.ts";
import { FIRST_SOFTWARE_TRAP, trapName } from "./trap-types.ts";

const TRAP_ENTRY_BYTES = 16;
/** The value of %g1 with which RTEMS asks to exit. */
const SYS_EXIT = 1;
const RTEMS_FATAL_SOURCE_EXCEPTION = 9;

interface TrapPlace {
  readonly vector: number;
  readonly pc: number;
}

/** `SPARC_SYNCHRONOUS_TRAP_BIT_MASK`, which RTEMS adds to a trap's number. */
const SYNCHRONOUS = 0x100;
/** `ISF_TPC_OFFSET`. The frame's `pc` is where the handler would return to, after the instruction that trapped. */
const TRAPPED_PC_OFFSET = 0xac;

/**
 * The trap in one of RTEMS's exception frames. RTEMS 6's starts with PSR, PC, nPC and the trap.
 * Those of 4.11 and 5 hold the number of a synchronous trap and a pointer to an interrupt frame.
 */
function trapInFrame(arena: Arena, frame: number): TrapPlace | undefined {
  const word = (address: number): number => Number(arena.find(address, 4)?.read(address, 4)) >>> 0;
  if (arena.find(frame, 16) === undefined) return undefined;
  if ((word(frame) & ~0xff) !== SYNCHRONOUS) return { vector: word(frame + 12) & 0xff, pc: word(frame + 4) };
  return { vector: word(frame) & 0xff, pc: word(word(frame + 4) + TRAPPED_PC_OFFSET) };
}

/**
 * What it means that `fault` happened with traps disabled, which halts a SPARC. Programs do that on
 * purpose with `ta 0`: to exit, or from the table entry of a trap that they have no handler for.
 */
export function explainErrorMode(
  fault: Fault,
  registers: NamedRegisters,
  arena: Arena,
  lastFault?: Fault,
): Stop {
  if (fault.vector !== FIRST_SOFTWARE_TRAP) {
    return {
      kind: "halt",
      reason: "the processor entered error mode, by a trap while traps were disabled",
      fault,
    };
  }
  const recall = ({ vector, pc }: TrapPlace): Fault =>
    lastFault?.vector === vector && lastFault.pc === pc ? lastFault : { name: trapName(vector), vector, pc };
  const tbr = registers.read("tbr");
  const vector = (tbr & Tbr.type) >> Tbr.typeShift;
  const isInTrapEntry = fault.pc >= tbr && fault.pc < tbr + TRAP_ENTRY_BYTES;
  if (isInTrapEntry && vector !== FIRST_SOFTWARE_TRAP && vector !== 0) {
    return {
      kind: "halt",
      reason: "the program has no handler for a trap",
      fault: recall({ vector, pc: registers.read("l1") }),
    };
  }
  if (registers.read("g1") !== SYS_EXIT) return { kind: "exit" };
  const fatal = { source: registers.read("g2"), code: registers.read("g3") };
  const trap = fatal.source === RTEMS_FATAL_SOURCE_EXCEPTION ? trapInFrame(arena, fatal.code) : undefined;
  return trap === undefined ? { kind: "exit", fatal } : { kind: "exit", fatal, fault: recall(trap) };
}
