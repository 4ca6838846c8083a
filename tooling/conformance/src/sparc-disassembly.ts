import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { disassemble } from "@rtems/cpu-sparc";
import { hex } from "@rtems/machine";
import { Random } from "@rtems/testing";
import { runBinutil } from "./binutils.ts";
import { inTemporaryFolder, type SuiteResult, tally, type Verdict } from "./suite.ts";

const ORIGIN = 0x4000_0000;
const Field = { rd: 0x3e00_0000, rs1: 0x7_c000, immediate: 0x2000, asi: 0x1fe0, rs2: 0x1f } as const;
const NOP = 0x0100_0000;
const FPOP = 0x81a0_0000;
/** The bits in which most FPops differ: the low bit of `op3`, some of `opf`, and `rs2`. */
const FPOP_CHOICES = 0x8_1bff;

/** Even choices would seldom give a valid FPop, or the zero fields that synthetic instructions have. */
function randomWord(random: Random): number {
  let word = random.oneIn(4) ? random.word() : random.word() | (1 << 31);
  if (random.oneIn(4)) word = (word & (Field.rd | Field.rs1 | FPOP_CHOICES)) | FPOP;
  else if (random.oneIn(2)) word &= ~(Field.immediate | Field.asi);
  for (const field of [Field.rd, Field.rs1, Field.rs2]) if (random.oneIn(4)) word &= ~field;
  return word >>> 0;
}

class Binutils {
  constructor(private readonly folder: string) {}

  /** What objdump calls each word. */
  disassemble(bytes: Uint8Array): string[] {
    writeFileSync(join(this.folder, "words.bin"), bytes);
    const listing = this.run("objdump", `-D -z -EB -b binary -m sparc --adjust-vma=${ORIGIN} words.bin`);
    return [...listing.matchAll(/^[\da-f]+:\t[^\t]+\t([^!\n]*)/gm)].map(([, text = ""]) => text.trim());
  }

  /** The lines' words, with zero for each line that the assembler refuses. */
  assemble(lines: readonly string[]): { bytes: Buffer; refused: ReadonlySet<number> } {
    const attempt = (source: readonly string[], mayFail: boolean): string => {
      writeFileSync(join(this.folder, "text.s"), `${source.join("\n")}\n`);
      return this.run("as", "-32 -Aleon -W text.s -o text.o", mayFail);
    };
    const errors = attempt(lines, true).matchAll(/^text\.s:(\d+): Error/gm);
    const refused = new Set([...errors].map(([, line]) => Number(line) - 1));
    attempt(
      lines.map((line, index) => (refused.has(index) ? ".word 0" : line)),
      false,
    );
    // The linker complains of a branch that goes the whole way back, but encodes it.
    this.run(
      "ld",
      `--noinhibit-exec -m elf32_sparc -Ttext=${hex(ORIGIN)} -e 0 --oformat binary text.o -o text.bin`,
    );
    return { bytes: readFileSync(join(this.folder, "text.bin")), refused };
  }

  private run(tool: string, args: string, mayFail = false): string {
    return runBinutil({ target: "sparc64-linux-gnu", tool, args, folder: this.folder, mayFail });
  }
}

/** Instructions that a processor decodes, but that no program would be written with. */
function whyUnwritable(text: string): string | undefined {
  if (/^[fc]pop/.test(text)) return "an FPop or CPop without a mnemonic";
  if (/^(f\w*[dq]\w*|ldd|std) .*%[fc]\d/.test(text))
    return "the assembler refuses a misaligned register group";
  return undefined;
}

/**
 * Gives our text for seeded words to the GNU assembler. objdump must call the word that comes back
 * what it calls the original, so the two disassemblers may differ in style but not in meaning.
 */
export function runSparcDisassembly({ quick }: { quick: boolean }): SuiteResult {
  const random = new Random(1);
  // The assembler would itself put a nop between a comparison and a branch, so every other word is one.
  const words = Array.from({ length: quick ? 10_000 : 200_000 }, () => [randomWord(random), NOP]).flat();
  const original = Buffer.alloc(4 * words.length);
  for (const [index, word] of words.entries()) original.writeUInt32BE(word, 4 * index);
  const ours = words.map((word, index) => disassemble(word, ORIGIN + 4 * index));
  return inTemporaryFolder((folder) => {
    const binutils = new Binutils(folder);
    const { bytes, refused } = binutils.assemble(ours);
    const [before, after] = [binutils.disassemble(original), binutils.disassemble(bytes)];
    const judge = (text: string, index: number): Verdict => {
      const failed = (why: string): Verdict => ({
        kind: "failed",
        message: `${hex(words[index] as number)} is "${text}" to us and "${before[index]}" to objdump${why}`,
      });
      if (/^([us]mac|pwr|casa .*%asi)/.test(before[index] as string))
        return { kind: "skipped", reason: "a LEON option that none of our models has" };
      const isUnknown = before[index] === "unknown";
      if (text.startsWith(".word")) return isUnknown ? { kind: "passed" } : failed("");
      if (refused.has(index)) {
        const reason = whyUnwritable(text);
        return reason === undefined
          ? failed(", and the assembler refuses ours")
          : { kind: "skipped", reason };
      }
      if (after[index] === before[index] && !isUnknown) return { kind: "passed" };
      const gained = bytes.readInt32BE(4 * index) & ~(words[index] as number);
      if (isUnknown && gained === 0)
        return { kind: "skipped", reason: "objdump rejects bits that the manual says are ignored" };
      return failed(`, but ours assembles to "${after[index]}"`);
    };
    return tally(ours.map(judge).filter((_, index) => index % 2 === 0));
  });
}
