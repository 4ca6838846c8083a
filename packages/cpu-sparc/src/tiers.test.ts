import { Random } from "@rtems/testing";
import { afterEach, describe, expect, it } from "vitest";
import { randomProgram } from "../test/random-program.ts";
import { CODE, DATA, EF, ET, RAM_END, Rig, S, TABLE } from "../test/rig.ts";

/** SPARC_SEEDS=500 makes a longer search. */
const SEEDS = Array.from({ length: Number(process.env.SPARC_SEEDS ?? 6) }, (_, seed) => seed);
const ENOUGH = { for: { cycles: 50_000_000 } };

// Vitest gives up on a worker that goes a minute without reading its messages, as a long search would.
afterEach(() => new Promise((resolve) => setImmediate(resolve)));

/** Everything that a program can have changed. Taking it leaves the processor in another window. */
function everything(cpu, windows) {
  const { machine, state, acknowledged } = cpu;
  const registerFile = Array.from({ length: windows }, (_, cwp) => {
    cpu.write({ psr: S | cwp });
    return machine.cpu.registerNames.slice(16, 32).map((name) => cpu.read(name));
  });
  const memory = Buffer.from(machine.readMemory(TABLE, RAM_END - TABLE))
    .toString("hex")
    .match(/.{1,1024}/g);
  const { instructions } = machine.statistics;
  return { cycles: machine.cycles, instructions, state, acknowledged, registerFile, memory };
}

function expectTierWasUsed(cpu, tier) {
  const { instructions, interpreted } = cpu.machine.statistics;
  const compiled = 1 - interpreted / instructions;
  if (tier === "interpreter") expect(compiled).toBe(0);
  else expect(compiled).toBeGreaterThan(tier === "compiler" ? 0.3 : 0.02);
}

describe("random programs", () => {
  it.each(SEEDS)("leave the same state in every tier (seed %i)", (seed) => {
    const { source, options } = randomProgram(seed);
    const [reference, ...others] = ["interpreter", "compiler", "auto"].map((tier) => {
      const cpu = new Rig(source, tier, options);
      expect(cpu.machine.run(ENOUGH)).toEqual({ kind: "paused" });
      expect(cpu.read("pc")).toBe(cpu.at("end") + 4);
      expectTierWasUsed(cpu, tier);
      return everything(cpu, options.features.registerWindows);
    });
    for (const other of others) expect(other).toEqual(reference);
  });

  it.each(SEEDS)("do so under interrupts, however the run is sliced (seed %i)", (seed) => {
    const { source, options } = randomProgram(seed + 1_000_000);
    const random = new Random(seed);
    let at = 0;
    const interrupts = Array.from({ length: 3000 }, () => {
      at += 1 + random.below(random.pick([60, 4000, 4000]));
      return { at, level: 1 + random.below(15) };
    });
    const runs = [
      ["interpreter", () => ENOUGH.for.cycles],
      ["compiler", () => 1 + random.below(random.pick([10, 200, 20_000]))],
      ["auto", () => 1 + random.below(random.pick([10, 200, 5000]))],
    ];
    const [reference, ...others] = runs.map(([tier, slice]) => {
      const cpu = new Rig(source, tier, { ...options, interrupts });
      const { machine } = cpu;
      while (
        machine.run({ for: { cycles: slice() } }).kind === "time-limit" &&
        machine.cycles < ENOUGH.for.cycles
      );
      expect(cpu.read("pc")).toBe(cpu.at("end") + 4);
      expectTierWasUsed(cpu, tier);
      return everything(cpu, options.features.registerWindows);
    });
    expect(reference.acknowledged.length).toBeGreaterThan(3);
    for (const other of others) expect(other).toEqual(reference);
  });
});

describe("random words", () => {
  it.each(SEEDS)("never throw on the host, and do the same in both tiers (seed %i)", (seed) => {
    const random = new Random(seed);
    const words = Array.from({ length: 1500 }, () => random.word());
    const model = ["erc32", "leon2", "leon3"][seed % 3];
    const features = { registerWindows: 2 + random.below(31), hasQuadFpu: random.oneIn(2) };
    const [interpreted, compiled] = ["interpreter", "compiler"].map((tier) => {
      const choices = new Random(seed);
      const cpu = new Rig(`.word ${words}`, tier, { model, features });
      const stops = [];
      // Most words soon jump away or halt the processor, so it is started again at many places.
      for (let start = 0; start < 150; start++) {
        cpu.machine.load({ entry: CODE, segments: [{ address: DATA, data: new Uint8Array(1), size: 1 }] });
        for (const name of cpu.machine.cpu.registerNames.slice(0, 32))
          cpu.write({ [name]: choices.oneIn(2) ? DATA + 8 * choices.below(64) : choices.awkwardWord() });
        cpu.write({ psr: EF | ET | (choices.oneIn(4) ? 0 : S), tbr: TABLE, pc: CODE + 40 * start });
        stops.push(cpu.machine.run({ for: { cycles: 400 } }).kind, cpu.read("pc"));
      }
      expect(cpu.machine.statistics.instructions).toBeGreaterThan(1000);
      expect(cpu.machine.statistics.regionsCompiled > 0).toBe(tier === "compiler");
      return { stops, traps: cpu.traps, ...everything(cpu, features.registerWindows) };
    });
    expect(compiled).toEqual(interpreted);
  });
});
