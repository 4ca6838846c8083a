import type { Machine, Stop } from "@rtems/machine";
import { connectInput } from "./input.ts";
import { writeOutput } from "./output.ts";

export interface Pace {
  /** The cycle at which to stop. */
  readonly limit: number;
  /** Whether to hold simulated time back to the host's. */
  readonly realTime: boolean;
}

const SLICE_CYCLES = 2_000_000;
const REAL_TIME_SLICE_SECONDS = 0.005;
/** How long the guest may keep the host from noticing keys and signals. */
const RESPONSE_MS = 20;

export const hostMilliseconds = (): number => process.uptime() * 1000;

const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Runs a machine on stdin and stdout until it stops. An interrupted run ends as `paused`. */
export async function drive(machine: Machine, { limit, realTime }: Pace): Promise<Stop> {
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  machine.console.onData(writeOutput);
  const input = await connectInput(machine.console, interrupt);
  const slice = realTime ? Math.ceil(machine.board.cpu.frequency * REAL_TIME_SLICE_SECONDS) : SLICE_CYCLES;
  const started = hostMilliseconds();
  let responded = started;
  try {
    while (!interrupted) {
      input.refill();
      if (machine.isAsleep && limit === Infinity) {
        // A byte that the guest sleeps through keeps all later ones from it.
        if (!input.isOpen || machine.console.unread > 0) return { kind: "asleep" };
        // Waiting for input takes no simulated time, unless that is tied to the host's.
        if (!realTime) {
          await sleep(RESPONSE_MS);
          continue;
        }
      }
      const stop = machine.run({ for: { cycles: Math.min(slice, limit - machine.cycles) } });
      if (stop.kind !== "time-limit" || machine.cycles >= limit) return stop;
      const now = hostMilliseconds();
      const lead = realTime ? machine.seconds * 1000 - (now - started) : 0;
      if (lead > 0 || now - responded >= RESPONSE_MS) {
        await (lead > 0 ? sleep(lead) : new Promise(setImmediate));
        responded = hostMilliseconds();
      }
    }
    return { kind: "paused" };
  } finally {
    input.close();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
