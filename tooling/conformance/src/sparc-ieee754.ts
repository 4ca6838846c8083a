import { sparc } from "@rtems/cpu-sparc";
import { createMachine, defineBoard, type Machine, ram, type Tier } from "@rtems/machine";
import { Flag, type Format, type Rounding } from "@rtems/softfloat";
import { assembleSparc } from "@rtems/testing";
import { acceptsResult, type Operation, readVectors, type Vector } from "./ieee754-vectors.ts";
import { type SuiteResult, tally, type Verdict } from "./suite.ts";

const ROUNDINGS: readonly Rounding[] = ["nearestEven", "towardZero", "up", "down"];
const Fsr = {
  roundingShift: 30,
  enableShift: 23,
  ieeeTrap: 1 << 14,
  queued: 1 << 13,
  accruedShift: 5,
} as const;
const SUPERVISOR_WITH_FPU_AND_TRAPS = 0x10a0;
const FP_EXCEPTION_ENTRY = 0x80;
const PROGRAM = 0x1000;
const UNTOUCHED = 0x1234_5678;

/** Operands are in %f0 and %f1, and the result goes to %f4. */
const INSTRUCTIONS: Partial<Record<Operation, string>> = {
  add: "fadds %f0, %f1, %f4",
  subtract: "fsubs %f0, %f1, %f4",
  multiply: "fmuls %f0, %f1, %f4",
  divide: "fdivs %f0, %f1, %f4",
  squareRoot: "fsqrts %f0, %f4",
  copy: "fmovs %f0, %f4",
  negate: "fnegs %f0, %f4",
  abs: "fabss %f0, %f4",
};

function instructionFor({ operation, format, resultFormat }: Vector): string | undefined {
  if (format.width !== 32) return undefined;
  if (operation !== "convert") return INSTRUCTIONS[operation];
  return resultFormat.width === 64 ? "fstod %f0, %f4" : "fstoq %f0, %f4";
}

/** One FPop, then a store of the FSR. If that takes a deferred trap, the handler makes the store instead. */
class FpopBench {
  private readonly machine: Machine;

  constructor(instruction: string, tier: Tier) {
    const cpu = sparc({ model: "leon3", clock: "50MHz", features: { hasQuadFpu: true } });
    this.machine = createMachine(defineBoard({ cpu, memory: [ram({ at: 0, size: "64KiB" })] }), { tier });
    const source = `
      .org ${FP_EXCEPTION_ENTRY}; st %fsr, [0]; std %fq, [8]; jmp %l2; rett %l2 + 4
      .org ${PROGRAM}; ${instruction}; st %fsr, [0]; b,a .`;
    this.machine.writeMemory(0, assembleSparc(source, 0));
  }

  run(operands: readonly bigint[], fsr: number, format: Format): { fsr: number; result: bigint } {
    const { machine } = this;
    const { cpu } = machine;
    const [f0 = 0, f1 = 0] = operands;
    const registers = { psr: SUPERVISOR_WITH_FPU_AND_TRAPS, pc: PROGRAM, fsr, f0, f1, f4: UNTOUCHED };
    for (const [name, value] of Object.entries(registers)) cpu.writeRegister(name, value);
    machine.run({ for: { cycles: 1000 } });
    let result = 0n;
    for (let word = 0; word < format.width / 32; word++)
      result = (result << 32n) | BigInt(cpu.readRegister(`f${4 + word}`));
    return { fsr: new DataView(machine.readMemory(0, 4).buffer).getInt32(0), result };
  }
}

/** What is wrong with the outcome, if anything. A trap leaves the destination alone and names one exception. */
function check(bench: FpopBench, vector: Vector, accrued: number): string | undefined {
  const { rounding, trapped, flags, resultFormat } = vector;
  const before =
    (ROUNDINGS.indexOf(rounding) << Fsr.roundingShift) |
    (trapped << Fsr.enableShift) |
    (accrued << Fsr.accruedShift);
  const { fsr, result } = bench.run(vector.operands, before, resultFormat);
  const taken = flags & trapped;
  const isRight = taken
    ? fsr === (before | Fsr.ieeeTrap | Fsr.queued | (1 << (31 - Math.clz32(taken)))) &&
      result >> BigInt(resultFormat.width - 32) === BigInt(UNTOUCHED)
    : fsr === (before | (flags << Fsr.accruedShift) | flags) && acceptsResult(vector, result);
  return isRight ? undefined : `got 0x${result.toString(16)} with FSR 0x${(fsr >>> 0).toString(16)}`;
}

/**
 * Runs IBM's binary32 vectors on the simulated FPU. Each runs in both tiers, and with inexact both
 * clear and already accrued, which is what decides between the host's FPU and softfloat.
 */
export function runSparcIeee754(options: { dataDirectory: string; quick: boolean }): SuiteResult {
  const benches = new Map<string, FpopBench>();
  const judge = (vector: Vector): Verdict => {
    const instruction = instructionFor(vector);
    if (instruction === undefined) return { kind: "skipped", reason: "SPARC has no such instruction" };
    if (vector.defect !== undefined) return { kind: "skipped", reason: vector.defect };
    for (const tier of ["interpreter", "compiler"] as const) {
      const bench = benches.get(tier + instruction) ?? new FpopBench(instruction, tier);
      benches.set(tier + instruction, bench);
      for (const accrued of [0, Flag.inexact]) {
        const problem = check(bench, vector, accrued);
        if (problem !== undefined)
          return { kind: "failed", message: `${vector.place}: ${vector.text}: ${tier} ${problem}` };
      }
    }
    return { kind: "passed" };
  };
  return tally(readVectors(options).map(judge));
}
