import { sparc } from "@rtems/cpu-sparc";
import { qemuFor } from "@rtems/guest";
import { compareWithQemu, type Difference, type StreamTarget } from "./qemu-streams.ts";
import { streamProgram } from "./sparc-streams.ts";
import { type SuiteResult, tally } from "./suite.ts";

const EM_SPARC = 2;
/** Traps are disabled too. */
const USER_WITH_FPU = 0x1000;
/** The FSR's `ufa` and `ufc`. */
const UNDERFLOW_BITS = 0x84;

const isOurUnderflow = ({ name, ours, theirs }: Difference): boolean =>
  name === "%fsr" && ours === (theirs | (ours & UNDERFLOW_BITS)) >>> 0;

export function runSparcQemu({ quick }: { quick: boolean }): SuiteResult {
  const target: StreamTarget = {
    qemu: { ...qemuFor["sparc-linux"], args: ["-cpu", "LEON3"] },
    elfMachine: EM_SPARC,
    cpu: sparc({ model: "leon3", clock: "50MHz" }),
    registers: { psr: USER_WITH_FPU },
    program: streamProgram,
    excuse: (differences) =>
      differences.every(isOurUnderflow)
        ? "QEMU judges tininess after rounding, and the manual (N.6) before"
        : undefined,
  };
  return tally(compareWithQemu(target, quick ? 2 : 50));
}
