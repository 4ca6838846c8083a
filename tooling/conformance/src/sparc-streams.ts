import { assembleSparcWithLabels, Random, RandomSparcCode } from "@rtems/testing";
import type { StreamProgram } from "./qemu-streams.ts";

const ORIGIN = 0x4000_0000;
const STREAM_LENGTH = 10;
const SYSTEM_CALL = "ta 0x10";
const Linux = { exit: 1, write: 4, stdout: 1 } as const;

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, n) => prefix + n);
const INTEGERS = ["%g1", "%g2", "%g3", ...numbered("%o", 6), ...numbered("%l", 6), ...numbered("%i", 6)];
const FLOATS = numbered("%f", 16);
const SINGLES = FLOATS.slice(0, 8);
const DOUBLES = ["%f8", "%f10", "%f12", "%f14"];
const SCRATCH_WORDS = 8;

/** The words of a record. */
const RECORD: readonly string[] = [
  ...INTEGERS,
  ...FLOATS,
  "%fsr",
  "%y",
  "icc",
  ...numbered("scratch word ", SCRATCH_WORDS),
];

/** Appends a record at %g4. A user can read the condition codes only by branching on them. */
const RECORDER = `record:
  ${[...INTEGERS, ...FLOATS, "%fsr"].map((name) => `st ${name}, [%g4]; inc 4, %g4`).join("\n")}
  rd %y, %g6; st %g6, [%g4]; clr %g6
  ${["neg", "e", "vs", "cs"].map((code, n) => `b${code},a 1f; inc ${8 >> n}, %g6; 1:`).join("\n")}
  st %g6, [%g4 + 4]; inc 8, %g4
  ${numbered("", SCRATCH_WORDS)
    .map((n) => `ld [%g5 + 4 * ${n}], %g6; st %g6, [%g4]; clr [%g5 + 4 * ${n}]; inc 4, %g4`)
    .join("\n")}
  retl; nop`;

/** Sets every register from the tables, at places that %g7 selects. */
const loader = (code: RandomSparcCode): string => `load:
  ${SINGLES.map((name) => `inc 28, %g7; ${code.loadFloat("s", "%g7", name)}`).join("\n")}
  ${DOUBLES.map((name) => `inc 28, %g7; ${code.loadFloat("d", "%g7", name)}`).join("\n")}
  ${INTEGERS.map((name) => `inc 28, %g7; ${code.loadWord("%g7", name)}`).join("\n")}
  wr %o5, %y; retl; addcc %l5, %i5, %g0`;

/**
 * Straight after a logical operation or a division, QEMU 7.2 gives `addxcc` and `subxcc` the V and C
 * of that kind of operation. So the streams have those two only after an addition or a subtraction.
 */
function simple(code: RandomSparcCode): string {
  const instruction = code.simple();
  return /^(add|sub)xcc/.test(instruction) ? simple(code) : instruction;
}

/**
 * QEMU 7.2 departs from appendix N in choosing between two NaNs and in converting a negative one to
 * an integer, and it reports the exception of `fstod` one FPop late. So those are skipped for a NaN.
 */
function fpop(code: RandomSparcCode): string {
  const instruction = code.fpop();
  const [, name = "", first] = /^(\w+) (%f\d+)/.exec(instruction) ?? [];
  if (!/add|sub|mul|div|toi|fstod/.test(name)) return instruction;
  const kind = /^fs(to|mul)|s$/.test(name) ? "s" : "d";
  return `fcmp${kind} ${first}, ${first}; nop; fbo,a 1f; ${instruction}; 1:`;
}

function carryChain(random: Random, code: RandomSparcCode): string {
  return ["cc", "xcc", "xcc"]
    .map((suffix) => code.threeOperands(random.pick(["add", "sub"]) + suffix))
    .join("; ");
}

function piece(random: Random, code: RandomSparcCode): string {
  return random.weighted(
    [10, () => simple(code)],
    [1, () => carryChain(random, code)],
    [2, () => code.multiply()],
    [2, () => `or ${code.register()}, ${1 << random.below(12)}, %g6; ${code.divide("%g6")}`],
    [5, () => fpop(code)],
    [3, () => code.branch(random.pick(["b", "b", "fb"]), simple(code), simple(code))],
  );
}

export function streamProgram(seed: number, count: number): StreamProgram {
  const random = new Random(seed);
  const code = new RandomSparcCode(random);
  const streams = Array.from({ length: count }, () => {
    const fsr = (random.oneIn(2) ? random.below(4) << 30 : 0) | (random.below(2) << 5);
    const pieces = Array.from({ length: STREAM_LENGTH }, () => piece(random, code));
    const start = `set ${fsr}, %g6; st %g6, [%g5]; ld [%g5], %fsr; call load; mov ${random.below(256)}, %g7`;
    return [start, ...pieces].join("; ").replaceAll("\n", "; ");
  });
  const recordsLength = 4 * RECORD.length * count;
  const source = `
    set data, %g5; set records, %g4
    ${streams.map((stream) => `${stream}; call record; nop`).join("\n")}
    mov ${Linux.stdout}, %o0; set records, %o1; set ${recordsLength}, %o2; mov ${Linux.write}, %g1; ${SYSTEM_CALL}
    clr %o0; mov ${Linux.exit}, %g1; ${SYSTEM_CALL}
    ${RECORDER}
    ${loader(code)}
    ! On pages of their own, or QEMU would take each store for a change to the code.
    .align 0x2000
    data: ${code.data()}
    records: .skip ${recordsLength}`;
  const { bytes, labels } = assembleSparcWithLabels(source, ORIGIN);
  return { origin: ORIGIN, bytes, streams, records: labels.get("records") as number, record: RECORD };
}
