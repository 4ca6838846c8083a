import { readFileSync } from "node:fs";
import { explainStop } from "@rtems/debug";
import { loadMachine } from "./machines.ts";
import type { Simulation, SimulationResult } from "./simulator.ts";

async function simulate({ executable, tier, seconds, ...choice }: Simulation): Promise<SimulationResult> {
  try {
    const machine = await loadMachine(choice, tier, readFileSync(executable));
    const { outcome, summary } = explainStop(machine, machine.run({ for: `${seconds}s` }));
    return { outcome, summary, console: machine.console.text, cycles: machine.cycles };
  } catch (error) {
    return { outcome: "host-failure", summary: `the simulator threw ${error}`, console: "", cycles: 0 };
  }
}

process.on("message", async (simulation: Simulation) => process.send?.(await simulate(simulation)));
