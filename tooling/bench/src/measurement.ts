import { firstDifference } from "@rtems/guest";
import type { Runner } from "./runners.ts";

export interface Measurement {
  /** Each run's wall time, by the name of its runner. Empty for all if anything went wrong. */
  readonly seconds: ReadonlyMap<string, readonly number[]>;
  readonly problem?: string;
}

export interface MeasurementOptions {
  readonly runs: number;
  /** Console lines that may differ. */
  readonly ignored?: RegExp;
}

/** Runners take turns, so that a change in the host's load falls on all alike. All must print the same. */
export async function measure(runners: readonly Runner[], options: MeasurementOptions): Promise<Measurement> {
  const seconds = new Map<string, number[]>(runners.map(({ name }) => [name, []]));
  let first: { name: string; console: string } | undefined;
  for (let round = 0; round < options.runs; round++) {
    for (const runner of runners) {
      const { name } = runner;
      const run = await runner.run();
      if ("problem" in run) return { seconds: new Map(), problem: `${name}: ${run.problem}` };
      first ??= { name, console: run.console };
      const difference = firstDifference(first.console, run.console, options.ignored);
      if (difference)
        return { seconds: new Map(), problem: `${first.name} printed ${difference} on ${name}` };
      seconds.get(name)?.push(run.seconds);
    }
  }
  return { seconds };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
