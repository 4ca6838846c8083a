import { type Board, createMachine, type Stop, type Tier } from "@rtems/machine";

/** All that must not depend on the tier, or on how a run is sliced. */
export interface Outcome {
  readonly stop: Stop;
  readonly output: string;
  readonly cycles: number;
  readonly instructions: number;
  readonly registers: Readonly<Record<string, number | bigint>>;
}

const LONGEST_SLICE_BITS = 16;

/** Runs a program to its end. With a seed, the run is cut into slices of every order of magnitude. */
export function runToEnd(
  board: Board,
  image: Uint8Array,
  { tier, seed }: { readonly tier: Tier; readonly seed?: number },
): { outcome: Outcome; compiledShare: number } {
  const machine = createMachine(board, { tier }).load(image);
  let state = seed ?? 0;
  const nextSlice = (): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return seed === undefined ? board.cpu.frequency : 2 ** ((LONGEST_SLICE_BITS * state) / 2 ** 32);
  };
  let stop: Stop;
  do stop = machine.run({ for: { cycles: nextSlice() } });
  while (stop.kind === "time-limit" && machine.seconds < 5);
  const { cpu, cycles, statistics } = machine;
  const { instructions, interpreted } = statistics;
  const registers = Object.fromEntries(cpu.registerNames.map((name) => [name, cpu.readRegister(name)]));
  return {
    outcome: { stop, output: machine.console.text, cycles, instructions, registers },
    compiledShare: 1 - interpreted / instructions,
  };
}
