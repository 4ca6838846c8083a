import { readFileSync } from "node:fs";
import { explainStop } from "@rtems/debug";
import { createMachine } from "@rtems/machine";
import { boardFor } from "./boards.ts";
import type { Simulation, SimulationResult } from "./simulator.ts";

function simulate({ executable, tier, seconds, ...choice }: Simulation): SimulationResult {
  try {
    const machine = createMachine(boardFor(choice), { tier }).load(readFileSync(executable));
    const { outcome, summary } = explainStop(machine, machine.run({ for: `${seconds}s` }));
    return { outcome, summary, console: machine.console.text, cycles: machine.cycles };
  } catch (error) {
    return { outcome: "host-failure", summary: `the simulator threw ${error}`, console: "", cycles: 0 };
  }
}

process.on("message", (simulation: Simulation) => process.send?.(simulate(simulation)));
