import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCommand } from "@rtems/classic/node/internal";

export interface SisRun {
  readonly sis: string;
  /** As SIS's flag spells it, without the dash. */
  readonly board: string;
  readonly executable: string;
  readonly simulatedSeconds?: number;
  readonly timeoutSeconds: number;
}

export interface SisResult {
  /** The guest's output, without SIS's own. */
  readonly console: string;
  readonly cycles: number;
  /** Wall time of the whole process. */
  readonly seconds: number;
}

/** SIS echoes each command of a batch file after its prompt, which marks off what the guest wrote. */
const transcript = /sis> run\n(?<console>.*)sis> perf\n.*?Cycles +: (?<cycles>\d+)/s;

/** Runs an executable on SIS. If SIS itself does not finish, the result is the reason. */
export async function runOnSis(run: SisRun): Promise<SisResult | { readonly problem: string }> {
  const folder = await mkdtemp(join(tmpdir(), "rtems-sim-sis-"));
  try {
    const batch = join(folder, "commands");
    const limit = run.simulatedSeconds === undefined ? "" : `tlim ${run.simulatedSeconds} s\n`;
    await writeFile(batch, `${limit}run\nperf\nquit\n`);
    const result = await runCommand([run.sis, `-${run.board}`, "-dumbio", "-c", batch, run.executable], {
      timeoutSeconds: run.timeoutSeconds,
    });
    if (result.timedOut) return { problem: `SIS was still running after ${run.timeoutSeconds} s` };
    const { console, cycles } = transcript.exec(result.stdout)?.groups ?? {};
    if (console === undefined) return { problem: "SIS did not finish its run" };
    return { console, cycles: Number(cycles), seconds: result.seconds };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
