import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sparc } from "@rtems/cpu-sparc";
import { NotInstalledError, qemuFor } from "@rtems/guest";
import { createMachine, defineBoard, hex, ram, type Tier } from "@rtems/machine";
import { assembleSparc } from "@rtems/testing";
import { ORIGIN, RECORD, type StreamProgram, streamProgram } from "./sparc-streams.ts";
import { type SuiteResult, tally, type Verdict } from "./suite.ts";

const STREAMS_EACH_PROGRAM = 100;
const USER_WITH_FPU = 0x1000;
/** The FSR's `ufa` and `ufc`. */
const UNDERFLOW_BITS = 0x84;

/** An executable whose one segment is the whole file: readable, writable and executable. */
function linuxExecutable({ bytes }: StreamProgram): Uint8Array {
  const page = 0x1000;
  const [base, size] = [ORIGIN - page, page + bytes.length];
  const headers = assembleSparc(
    `.byte 0x7f, 'E', 'L', 'F', 1, 2, 1; .skip 9  ! 32 bits, big-endian
     .half 2, 2                                   ! an executable for SPARC
     .word 1, ${ORIGIN}, segment, 0, 0            ! version, entry, program headers, no sections, no flags
     .half segment, 32, 1, 0, 0, 0
     segment: .word 1, 0, ${base}, ${base}, ${size}, ${size}, 7, ${page}
     .org ${page}`,
    0,
  );
  return Buffer.concat([headers, bytes]);
}

function runOnQemu(program: StreamProgram, folder: string): Buffer {
  const qemu = qemuFor["sparc-linux"];
  const path = join(folder, "streams.elf");
  writeFileSync(path, linuxExecutable(program), { mode: 0o755 });
  const { error, status, signal, stdout, stderr } = spawnSync(qemu.program, ["-cpu", "LEON3", path], {
    timeout: 60_000,
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT")
    throw new NotInstalledError(qemu.program, qemu.debianPackage);
  if (status !== 0)
    throw new Error(`${qemu.program} ended with ${error ?? signal ?? `status ${status}`}: ${stderr}`);
  return stdout;
}

/** With traps disabled, the processor halts at the system call that would write the records. */
function runOnSimulator({ bytes, records, recordsLength }: StreamProgram, tier: Tier): Buffer {
  const cpu = sparc({ model: "leon3", clock: "50MHz" });
  const machine = createMachine(defineBoard({ cpu, memory: [ram({ at: ORIGIN, size: "1MiB" })] }), { tier });
  machine.writeMemory(ORIGIN, bytes);
  machine.cpu.writeRegister("psr", USER_WITH_FPU);
  machine.cpu.writeRegister("pc", ORIGIN);
  machine.run({ for: "1s" });
  return Buffer.from(machine.readMemory(records, recordsLength));
}

interface Difference {
  readonly name: string;
  readonly tier: Tier;
  readonly ours: number;
  readonly theirs: number;
}

function judge(differences: readonly Difference[], place: string): Verdict {
  if (differences.length === 0) return { kind: "passed" };
  const isOurUnderflow = ({ name, ours, theirs }: Difference): boolean =>
    name === "%fsr" && ours === (theirs | (ours & UNDERFLOW_BITS)) >>> 0;
  if (differences.every(isOurUnderflow))
    return { kind: "skipped", reason: "QEMU judges tininess after rounding, and the manual (N.6) before" };
  const list = differences.map(
    ({ name, tier, ours, theirs }) => `${name} is ${hex(ours)} (${tier}), not ${hex(theirs)}`,
  );
  return { kind: "failed", message: `${place}: ${list.join("; ")}` };
}

/** Runs seeded user-mode streams here, in both tiers, and on `qemu-sparc`, and compares what each leaves. */
export function runSparcQemu({ quick }: { quick: boolean }): SuiteResult {
  const folder = mkdtempSync(join(tmpdir(), "sparc-qemu-"));
  const judgeProgram = (_: unknown, seed: number): Verdict[] => {
    const program = streamProgram(seed, STREAMS_EACH_PROGRAM);
    const theirs = runOnQemu(program, folder);
    const runs = (["interpreter", "compiler"] as const).map((tier) => ({
      tier,
      ours: runOnSimulator(program, tier),
    }));
    return program.streams.map((stream, index) => {
      const differences = runs.flatMap(({ tier, ours }) =>
        RECORD.map((name, word) => {
          const at = 4 * (index * RECORD.length + word);
          return { name, tier, ours: ours.readUInt32BE(at), theirs: theirs.readUInt32BE(at) };
        }).filter((word) => word.ours !== word.theirs),
      );
      return judge(differences, `seed ${seed}, stream ${index} (${stream})`);
    });
  };
  try {
    return tally(Array.from({ length: quick ? 2 : 50 }, judgeProgram).flat());
  } finally {
    rmSync(folder, { recursive: true });
  }
}
