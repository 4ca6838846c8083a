import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runCommand, runOnSis } from "@rtems/guest";
import { measure, median } from "./measurement.ts";
import { UsageError } from "./programs.ts";
import { formatTable } from "./report.ts";
import { commandRunner, type Runner, simulatorCommand, TIMEOUT_SECONDS } from "./runners.ts";

export const SWITCHES = "switches";

export interface SwitchOptions {
  readonly runs: number;
  readonly sis: string | undefined;
  /** `ping-pong.c` as built for real RTEMS on erc32. */
  readonly rtemsExecutable: string | undefined;
}

const source = fileURLToPath(new URL("../switches/ping-pong.c", import.meta.url));
const TASK_COUNTS = [10, 1000];
const RESULT = /^(\d+) switches\r?$/m;

async function executiveRunner(tasks: number, folder: string): Promise<Runner> {
  const executable = join(folder, `ping-pong-${tasks}.elf`);
  const built = await runCommand(
    simulatorCommand("cc", "--board", "erc32", `-DTASKS=${tasks}`, source, "-o", executable),
  );
  if (built.status !== 0) throw new UsageError(built.stderr.trim());
  return commandRunner(`the executive, ${tasks} tasks`, simulatorCommand("run", executable));
}

/** Context switches a host second, in a semaphore ping-pong between two C tasks. */
export async function compareSwitches(
  { runs, sis, rtemsExecutable: executable }: SwitchOptions,
  folder: string,
): Promise<boolean> {
  const runners: Runner[] = [];
  for (const tasks of TASK_COUNTS) runners.push(await executiveRunner(tasks, folder));
  if (executable !== undefined)
    runners.push(commandRunner("RTEMS on rtems-sim", simulatorCommand("run", executable)));
  if (executable !== undefined && sis !== undefined) {
    runners.push({
      name: "RTEMS on SIS",
      run: () => runOnSis({ sis, board: "erc32", executable, timeoutSeconds: TIMEOUT_SECONDS }),
    });
  }

  // Each run must report the same count, whatever else its kernel prints.
  let switches = 0;
  const counting = ({ name, run }: Runner): Runner => ({
    name,
    async run() {
      const result = await run();
      if ("problem" in result) return result;
      const count = RESULT.exec(result.console)?.[1];
      switches = Number(count);
      return count === undefined
        ? { problem: "it printed no count of switches" }
        : { ...result, console: count };
    },
  });
  const { seconds, problem } = await measure(runners.map(counting), { runs });
  if (problem !== undefined) {
    console.log(`FAILED: ${SWITCHES}: ${problem}`);
    return false;
  }

  const rates = [...seconds].map(([name, times]) => ({ name, rate: switches / median(times) }));
  const reference = rates[0]?.rate ?? Number.NaN;
  const rows = rates.map(({ name, rate }) => [name, String(Math.round(rate)), (reference / rate).toFixed(2)]);
  console.log(
    `${switches} switches, whole process, median of ${runs}. A ratio above 1 means the first row is faster.`,
  );
  console.log(`\n${formatTable([["ping-pong on", "switches a second", "ratio"], ...rows])}\n`);
  if (executable === undefined || sis === undefined) {
    console.log(
      "Not compared: give --sis PATH, and --rtems-ping-pong ELF built from tooling/bench/switches/ping-pong.c",
    );
  }
  return true;
}
