import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { disassemble, type M68kFeatures, type M68kModel, m68kModels } from "@rtems/cpu-m68k";
import { Random } from "@rtems/testing";
import { runBinutil } from "./binutils.ts";
import { inTemporaryFolder, type SuiteResult, spread, tally, type Verdict } from "./suite.ts";

/** objdump's name for each model. */
const MACHINES: Readonly<Partial<Record<M68kModel, string>>> = {
  mc68000: "68000",
  mc68010: "68010",
  mc68020: "68020",
  mc68030: "68030",
  mc68040: "68040",
  mc68060: "68060",
  cpu32: "cpu32",
  coldfire: "isa-a",
  mcf5282: "isa-aplus",
  mcf5407: "isa-b:nousp",
};

/** Random words, then enough `nop`s for objdump to be in step again by the next case. */
const Slot = { words: 3, bytes: 32 } as const;
const NOP = 0x4e71;

/** One operation word serves most of the FPU, so those have more turns. */
const FPU_WORDS = Array.from({ length: 8192 }, (_, index) => 0xf200 + (index % 64));

/**
 * Even choices would seldom give the zeros that an extension word must have. objdump reads the full format
 * of an index on any model, and its reserved encodings too, so bit 8 is set only in a proper one.
 */
function extensionWord(random: Random, { hasPreindexing, hasBfffo }: M68kFeatures): number {
  if (!hasPreindexing || !random.oneIn(4))
    return random.word() & random.pick([0, 0xfeff, 0xfc07, 0x70c7, 0xf800, 0x5c7f]);
  const indirection = hasBfffo ? random.pick([0, 1, 2, 3, 5, 6, 7, 0x40, 0x42]) : random.pick([0, 0x40]);
  return (random.word() & 0xfe80) | 0x100 | ((1 + random.below(3)) << 4) | indirection;
}

interface Reading {
  readonly text: string;
  readonly length: number;
}

function readWithObjdump(code: Uint8Array, machine: string): Reading[] {
  const listing = inTemporaryFolder((folder) => {
    writeFileSync(join(folder, "code.bin"), code);
    const args = `-D -z --no-show-raw-insn -b binary -m m68k:${machine} code.bin`;
    return runBinutil({ target: "m68k-linux-gnu", tool: "objdump", args, folder });
  });
  const lines = [...listing.matchAll(/^ *([\da-f]+):\t(.*)/gm)];
  const addressOf = (index: number): number => Number.parseInt(lines[index]?.[1] ?? "", 16);
  return lines.flatMap(([, , text = ""], index) =>
    addressOf(index) % Slot.bytes === 0 ? [{ text, length: addressOf(index + 1) - addressOf(index) }] : [],
  );
}

/** GNU's mnemonics are Motorola's without the dot, but for some that are other names for the same bits. */
function isSameMnemonic(ours: string, theirs: string): boolean {
  const [mine = "", other = ""] = [ours.replace(/^(fb\w+)\.w/, "$1"), theirs].map(
    (text) => text.split(" ")[0],
  );
  const isShortDivision = /^div.\.l [^:]*$/.test(ours);
  const aliases = [
    other,
    other.replace("tpf", "trapf"),
    isShortDivision && other.replace(/^(?:rem|div)(.)l+/, "div$1l"),
  ];
  return aliases.includes(mine.replace(".", ""));
}

const FORBIDDEN_MODE = "objdump takes an addressing mode that the manual forbids";

/** Each is tried on "MODEL WORDS: OURS | THEIRS", and explains why objdump is not the judge. */
const EXCUSES: readonly (readonly [RegExp, string])[] = [
  [/dc\.w.*\| (subqb #.,%(a.|fp|sp)$|swbeg)/, "objdump takes a word that the manual does not define"],
  [
    /^(?!mc68030).* dc\.w.*\| p|dc\.w.*\| (p(b|s|db|trap|valid|restore|flush[rs])|cp[01])/,
    "a coprocessor that is not fitted",
  ],
  [/^(mc680[01]0|cpu32).* dc\.w.*\| f/, "a coprocessor that is not fitted"],
  [/^(coldfire|mcf5282) 6.ff.*\| b..s/, "objdump takes ColdFire's long branches for short ones before ISA B"],
  [/^(coldfire|mcf).* dc\.w.*\| (\w+i[bwl] |negx?l|notl|move |s..? |tas %d|cmpb %|moveb #)/, FORBIDDEN_MODE],
  [/dc\.w.*\| (f\w+[xdp] %d|fmoveml .*r\/%fp|fmovel .*%(a.|fp|sp)\b)/, FORBIDDEN_MODE],
  [
    /: (bf|cas2|ptest|fmovem\.x).*\| \.short| f2((?!00)..[01]|..[67].*: fmove).*\| \.short/,
    "objdump rejects bits that the processor ignores",
  ],
  [/: (fmovem\.l #.*\/|ftrapf\.)/, "objdump leaves an immediate out of the instruction's length"],
  [
    /^mc680[23]0 f2..[0-5].([08][57b]|[19][37b]|[2a][9a-f]|[3b][9b-f]).*\| \.short/,
    "objdump rejects the reserved opmodes that the 68881 takes for others",
  ],
  [/^cpu32.* chk\.l|^mcf5407.* cmpa\.w/, "objdump lacks an instruction that the model's manual has"],
];

function judge(model: M68kModel, words: Buffer, ours: Reading, theirs: Reading): Verdict {
  const isAlike = ours.text.startsWith("dc.w")
    ? theirs.text.startsWith(".short")
    : ours.length === theirs.length && isSameMnemonic(ours.text, theirs.text);
  if (isAlike) return { kind: "passed" };
  const message = `${model} ${words.toString("hex", 0, 2 * Slot.words)}: ${ours.text} | ${theirs.text}`;
  const [, reason] = EXCUSES.find(([pattern]) => pattern.test(message)) ?? [];
  return reason === undefined ? { kind: "failed", message } : { kind: "skipped", reason };
}

/** Gives every operation word, with seeded extension words, to both disassemblers as each model. */
export function runM68kDisassembly({ quick }: { quick: boolean }): SuiteResult {
  const random = new Random(1);
  const opcodes = spread([...Array(0x1_0000).keys(), ...FPU_WORDS], quick ? 1800 : 100_000);
  const verdicts = (Object.entries(MACHINES) as [M68kModel, string][]).flatMap(([model, machine]) => {
    const code = Buffer.alloc(Slot.bytes * opcodes.length, Uint8Array.of(NOP >> 8, NOP & 0xff));
    const slots = opcodes.map((opcode, index) => {
      const slot = code.subarray(Slot.bytes * index, Slot.bytes * (index + 1));
      slot.writeUInt16BE(opcode);
      for (let word = 1; word < Slot.words; word++)
        slot.writeUInt16BE(extensionWord(random, m68kModels[model]), 2 * word);
      return slot;
    });
    const theirs = readWithObjdump(code, machine);
    if (theirs.length !== slots.length) throw new Error(`objdump fell out of step as the ${model}`);
    return slots.map((slot, index) =>
      judge(model, slot, disassemble(slot, Slot.bytes * index, model), theirs[index] as Reading),
    );
  });
  return tally(verdicts);
}
