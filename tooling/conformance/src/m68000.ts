/** The SingleStepTests vectors, recorded from MAME's microcoded 68000: one instruction from a random state. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { m68k } from "@rtems/cpu-m68k";
import { createMachine, defineBoard, hex, type Machine, ram } from "@rtems/machine";
import { type SuiteResult, spread, tally, type Verdict } from "./suite.ts";

type State = Readonly<Record<string, number>> & {
  readonly pc: number;
  readonly ram: readonly (readonly [address: number, byte: number])[];
};

interface Case {
  readonly name: string;
  readonly initial: State;
  readonly final: State;
  /** In cycles. */
  readonly length: number;
}

const MEMORY_BYTES = 2 ** 24;
const QUICK_CASES = 40;
const REGISTERS = ["sr", "usp", "ssp", ..."d0 d1 d2 d3 d4 d5 d6 d7 a0 a1 a2 a3 a4 a5 a6".split(" ")];
/** The vectors' PC is past the two words that the processor has prefetched. */
const PREFETCH = 4;

class Bench {
  private readonly machine: Machine = createMachine(
    defineBoard({
      cpu: m68k({ model: "mc68000", clock: "8MHz" }),
      memory: [ram({ at: 0, size: MEMORY_BYTES })],
    }),
  );
  private readonly written = new Set<number>();

  constructor() {
    const { hardware } = this.machine;
    hardware.watchStores(0, MEMORY_BYTES, true);
    hardware.onWatchedStore((address, size) => {
      for (let byte = 0; byte < size; byte++) this.written.add(address + byte);
    });
  }

  run({ initial, final }: Case): { readonly differences: string[]; readonly cycles: number } {
    const { machine, written } = this;
    const { cpu, time } = machine.hardware;
    cpu.reset();
    for (const [address] of final.ram) machine.writeMemory(address, Uint8Array.of(0));
    for (const [address, byte] of initial.ram) machine.writeMemory(address, Uint8Array.of(byte));
    for (const name of REGISTERS) cpu.writeRegister(name, initial[name] as number);
    cpu.writeRegister("pc", initial.pc - PREFETCH);
    written.clear();
    const start = time.now;
    time.limit = start + 1;
    cpu.run();

    const differences: string[] = [];
    const compare = (what: string, ours: number | bigint | undefined, theirs: number): void => {
      if (ours !== theirs) differences.push(`${what} is ${hex(ours ?? 0)}, not ${hex(theirs)}`);
    };
    for (const name of REGISTERS) compare(name, cpu.readRegister(name), final[name] as number);
    // A stopped 68000 has not yet fetched past its instruction, which is two words long.
    const isStopped =
      cpu.activity !== "running" && cpu.disassemble(initial.pc - PREFETCH)?.text.startsWith("stop");
    compare("pc", (cpu.pc + (isStopped ? 0 : PREFETCH)) >>> 0, final.pc);
    for (const [address, byte] of final.ram) {
      compare(`the byte at ${hex(address)}`, machine.readMemory(address, 1)[0], byte);
      written.delete(address);
    }
    for (const address of written) differences.push(`the byte at ${hex(address)} was written`);
    return { differences, cycles: time.now - start };
  }
}

export function runM68000(options: { readonly dataDirectory: string; readonly quick: boolean }): SuiteResult {
  const folder = join(options.dataDirectory, "m68000");
  const bench = new Bench();
  const verdicts: Verdict[] = [];
  const mistimed = new Map<string, number>();
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".json.gz"))) {
    const cases = JSON.parse(gunzipSync(readFileSync(join(folder, file))).toString()) as Case[];
    const group = file.replace(".json.gz", "");
    for (const vector of options.quick ? spread(cases, QUICK_CASES) : cases) {
      const { differences, cycles } = bench.run(vector);
      if (cycles !== vector.length) mistimed.set(group, (mistimed.get(group) ?? 0) + 1);
      const message = `${vector.name}: ${differences.join("; ")}`;
      verdicts.push(differences.length === 0 ? { kind: "passed" } : { kind: "failed", message });
    }
  }
  const matching = [...mistimed.values()].reduce((rest, count) => rest - count, verdicts.length);
  const others = [...mistimed].map(([group, count]) => `${count} of ${group} take another number of cycles`);
  return { ...tally(verdicts), notes: [`${matching} of ${verdicts.length} cycle counts match`, ...others] };
}
