import { execFileSync } from "node:child_process";
import { m68k } from "@rtems/cpu-m68k";
import { createMachine, defineBoard, ram, type Tier } from "@rtems/machine";
import { assembleM68k } from "@rtems/testing";
import { CannotRun, type SuiteResult, spread } from "./suite.ts";
import { EXCLUDED, JOBS, type Job, TYPES, type Type } from "./testfloat-jobs.ts";

/** TestFloat's flags, from bit 0, as bits of the FPSR's accrued byte. */
const ACCRUED = { inexact: 0x08, underflow: 0x20, overflow: 0x40, infinite: 0x10, invalid: 0x80 } as const;
const QUICK_CASES = 300;

const PROGRAM = 0x1000;
const CASES = 0x2000;
/** A case in memory: two operands, then the result and the FPSR. */
const Slot = { first: 0, second: 12, result: 24, fpsr: 36, size: 40 } as const;

interface Case {
  readonly text: string;
  readonly operands: readonly bigint[];
  readonly result: bigint;
  readonly accrued: number;
}

function generate(generator: string, job: Job): string[] {
  const options = [...job.options, "-tininessbefore", "-exact", job.name];
  try {
    return execFileSync(generator, options, { encoding: "latin1", maxBuffer: 2 ** 28 })
      .trimEnd()
      .split("\n");
  } catch (error) {
    throw new CannotRun(`${generator} ${options.join(" ")} failed: ${(error as Error).message}`);
  }
}

function parse(text: string): Case {
  const operands = text.split(" ").map((field) => BigInt(`0x${field}`));
  const [result, flags] = operands.splice(-2) as [bigint, bigint];
  const accrued = Object.values(ACCRUED).reduce(
    (all, bit, index) => all | (((Number(flags) >> index) & 1) * bit),
    0,
  );
  return { text, operands, result, accrued };
}

/** Why the 68881 need not give this case's result, if so. */
function exclusion(job: Job, { result, accrued }: Case): string | undefined {
  if (job.result !== "extF80" || TYPES.extF80.isNotANumber(result)) return undefined;
  const magnitude = Number((result >> 64n) & 0x7fffn) - 0x3fff;
  const isNonZeroAndFinite = BigInt.asUintN(64, result) !== 0n && magnitude <= 0x3fff;
  if (job.range !== undefined) {
    const isOutside = isNonZeroAndFinite && (magnitude > job.range || magnitude <= 1 - job.range);
    if (isOutside || accrued & (ACCRUED.underflow | ACCRUED.overflow)) return EXCLUDED.range;
  }
  return accrued & ACCRUED.underflow ? EXCLUDED.underflow : undefined;
}

function put(memory: Buffer, offset: number, type: Type, bits: bigint): void {
  const { size, toMemory } = TYPES[type];
  memory.write(
    toMemory(bits)
      .toString(16)
      .padStart(2 * size, "0"),
    offset,
    "hex",
  );
}

/** Runs every case in one loop, so that the compiler sees it as it would a program's. */
function execute(job: Job, input: Buffer, tier: Tier, fpsr: number): Buffer {
  const board = defineBoard({
    cpu: m68k({ model: "mc68020", clock: "25MHz" }),
    memory: [ram({ at: 0, size: "4MiB" })],
  });
  const machine = createMachine(board, { tier });
  const source = `
    first = ${Slot.first}; second = ${Slot.second}; result = ${Slot.result}
    lea ${CASES},a0; fmove.l #${job.fpcr},fpcr
    1: fmove.l #${fpsr},fpsr; ${job.source}; fmove.l fpsr,${Slot.fpsr}(a0)
    lea ${Slot.size}(a0),a0; cmpa.l #${CASES + input.length},a0; bcs 1b
    stop #0x2700`;
  machine.writeMemory(PROGRAM, assembleM68k(source, PROGRAM));
  machine.writeMemory(CASES, input);
  machine.cpu.writeRegister("pc", PROGRAM);
  machine.run({ for: { cycles: 1000 * (input.length / Slot.size) } });
  return Buffer.from(machine.readMemory(CASES, input.length));
}

/** Which NaN results, and what an invalid conversion to an integer gives, are left to the processor. */
function problemWith(
  job: Job,
  wanted: Case,
  output: Buffer,
  offset: number,
  before: number,
): string | undefined {
  const { size, toMemory, isNotANumber, fromMemory } = TYPES[job.result];
  const text = output.toString("hex", offset + Slot.result, offset + Slot.result + size);
  const result = BigInt(`0x${text}`);
  const accrued = output.readUInt8(offset + Slot.fpsr + 3);
  const isRight = isNotANumber(wanted.result)
    ? isNotANumber(fromMemory(result))
    : (job.result === "i32" && wanted.accrued & ACCRUED.invalid) || result === toMemory(wanted.result);
  return isRight && accrued === (wanted.accrued | before)
    ? undefined
    : `got ${text}, accrued ${accrued.toString(16)}`;
}

/** Adds to `result` the verdicts on some lines of the generator's output. */
export function runJob(job: Job, lines: readonly string[], result: SuiteResult): void {
  const cases = lines.map(parse).filter((entry) => {
    const reason = exclusion(job, entry);
    if (reason !== undefined) result.skipped.set(reason, (result.skipped.get(reason) ?? 0) + 1);
    return reason === undefined;
  });
  const input = Buffer.alloc(Slot.size * cases.length);
  cases.forEach(({ operands }, index) => {
    for (const [place, bits] of operands.entries())
      put(input, index * Slot.size + place * Slot.second, job.operand, bits);
  });
  const failures = new Map<Case, string>();
  for (const tier of ["interpreter", "compiler"] as const) {
    for (const before of [0, ACCRUED.inexact]) {
      const output = execute(job, input, tier, before);
      cases.forEach((wanted, index) => {
        const problem = problemWith(job, wanted, output, index * Slot.size, before);
        if (problem !== undefined) failures.set(wanted, `${tier} ${problem}`);
      });
    }
  }
  result.passed += cases.length - failures.size;
  for (const [{ text }, problem] of failures) {
    result.failures.push(`${job.name} ${job.options.join(" ")}: ${text}: ${problem}`);
  }
}

/**
 * Runs Berkeley TestFloat's cases as 68881 instructions. Each runs in both tiers, and with inexact
 * both clear and already accrued.
 */
export function runM68kTestFloat(options: { testfloat: string | undefined; quick: boolean }): SuiteResult {
  if (options.testfloat === undefined) throw new CannotRun("give the path of testfloat_gen with --testfloat");
  const result: SuiteResult = { passed: 0, failures: [], skipped: new Map() };
  for (const job of JOBS) {
    const lines = generate(options.testfloat, job);
    runJob(job, options.quick ? spread(lines, QUICK_CASES) : lines, result);
  }
  return result;
}
