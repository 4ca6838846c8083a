import { type M68kFeatures, type M68kModel, m68k } from "@rtems/cpu-m68k";
import { qemuFor } from "@rtems/guest";
import { assembleM68kWithLabels, M68kArea, Random, RandomM68kCode } from "@rtems/testing";
import { compareWithQemu, type StreamProgram } from "./qemu-streams.ts";
import { type SuiteResult, tally } from "./suite.ts";

const MODELS: readonly M68kModel[] = ["mc68000", "mc68020", "mc68040", "coldfire", "mcf5282", "mcf5407"];
const EM_68K = 4;
/** Within reach of a 24-bit bus. */
const ORIGIN = 0x10_0000;
const STREAM_LENGTH = 6;
const Linux = { exit: 1, write: 4, stdout: 1 } as const;

/**
 * QEMU 7.2 has no `cmp2`, tells `asr` from `lsr` in memory by the wrong bit, and reduces the offset that
 * `bfffo` adds to its result in a register. The manual is plain on each, so the streams leave them out.
 */
const BEYOND_QEMU = /cmp2|[al]s[lr]\.w -?\(|bfffo d.\{d/;

/**
 * QEMU itself crashes if it divides the least number by -1, so a divisor gets a zero bit. And ColdFire's
 * manual clears N after `mvz` and after a division that overflows, but QEMU does not.
 */
const adaptedToQemu = (text: string): string =>
  text
    .replace(/mvz.*,(d.)$/, "$&; tst.l $1")
    .replace(/bset #(\d+),d6/, (setting, bit) => `${setting}; bclr #${Number(bit) ^ 1},d6`)
    .replace(/(div|rem)[su]\.[wl] d6,[^;]*$/, "$&; bvc.s .+6; move.w #2,ccr");

const REGISTERS = "d0 d1 d2 d3 d4 d5 d6 a0 a1 a2 a3 a6".split(" ");
const SCRATCH = Array.from({ length: M68kArea.scratchSize / 4 }, (_, n) => 4 * n);
const RECORD = [...REGISTERS, "sp", "ccr", ...SCRATCH.map((offset) => `(${offset},a5)`)];

/** Appends a record at a4, then refills the scratch area. A user of a 68000 and of a 68020 read the flags differently. */
const recorder = ({ core }: M68kFeatures): string => `record:
  move.w ${core === "68000" ? "sr" : "ccr"},d7; andi.l #0x1f,d7
  ${[...REGISTERS, "sp", "d7"].map((name) => `move.l ${name},(a4)+`).join("\n")}
  ${SCRATCH.map((at) => `move.l (${at},a5),(a4)+; move.l (${M68kArea.words + at},a5),(${at},a5)`).join("\n")}
  rts`;

function streamProgram(features: M68kFeatures, seed: number, count: number): StreamProgram {
  const random = new Random(seed);
  const code = new RandomM68kCode(random, features);
  const instruction = (): string => {
    const text = code.instruction();
    return BEYOND_QEMU.test(text) ? instruction() : adaptedToQemu(text);
  };
  const piece = (): string => (random.oneIn(6) ? code.branch(instruction()) : instruction());
  const streams = Array.from({ length: count }, () => {
    const values = M68kArea.words + 4 * random.below(M68kArea.wordsSize / 4 - REGISTERS.length);
    const start = `movem.l (${values},a5),${REGISTERS.join("/")}; move.w #${random.below(32)},ccr`;
    return [start, ...Array.from({ length: STREAM_LENGTH }, piece)].join("; ").replace(/\n\s*/g, "; ");
  });
  const length = 4 * RECORD.length * count;
  const source = `
    lea data,a5; lea records,a4; lea records,sp
    ${streams.map((stream) => `${stream}; jsr record`).join("\n")}
    moveq #${Linux.write},d0; moveq #${Linux.stdout},d1; move.l #records,d2; move.l #${length},d3; trap #0
    moveq #${Linux.exit},d0; moveq #0,d1; trap #0
    ${recorder(features)}
    ! On pages of their own, or QEMU would take each store for a change to the code.
    .align 0x2000
    ${code.data()}
    .skip 64; records: .skip ${length}`;
  const { bytes, labels } = assembleM68kWithLabels(source, ORIGIN);
  return { origin: ORIGIN, bytes, streams, records: labels.get("records") as number, record: RECORD };
}

export function runM68kQemu({ quick }: { quick: boolean }): SuiteResult {
  const verdicts = MODELS.flatMap((model) => {
    const cpu = m68k({ model, clock: "25MHz" });
    const program = (seed: number, count: number): StreamProgram => streamProgram(cpu.features, seed, count);
    const qemu = qemuFor[`linux-${model}`];
    return compareWithQemu({ qemu, elfMachine: EM_68K, cpu, registers: { sr: 0 }, program }, quick ? 1 : 20);
  });
  return tally(verdicts);
}
