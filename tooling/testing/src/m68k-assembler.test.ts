import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { assembleM68k, assembleM68kWithLabels, m68kExamples } from "./index.ts";

const hex = (source, origin = 0) => Buffer.from(assembleM68k(source, origin)).toString("hex");

describe("assembleM68k", () => {
  it("resolves labels in both directions, and equates", () => {
    const source = `n = $10
      start: bra.s 1f; nop ! A comment; not a statement
      1: dbra d0,1b; lea data(pc),a0; jmp start
      data: dc.w n`;
    const { bytes, labels } = assembleM68kWithLabels(source, 0x1000);
    expect(Buffer.from(bytes).toString("hex")).toBe("60024e7151c8fffe41fa00084ef9000010000010");
    expect(labels.get("data")).toBe(0x1012);
  });

  it("lays out data", () => {
    expect(hex("dc.b 1,'a'; dc.w -1; dc.l 0xdeadbeef")).toBe("0161ffffdeadbeef");
    expect(hex("dc.s 1.5; dc.d -2; dc.x 9")).toBe("3fc00000c000000000000000400200009000000000000000");
  });

  it("takes the older ways to write an address", () => {
    expect(hex("move.l 4(%sp),8(a0,d1.w)")).toBe(hex("move.l (4,a7),(8,a0,d1.w)"));
    expect(hex("clr (2*3)(fp); clr (2+3)*4")).toBe(hex("clr.w (6,a6); clr.w (20).l"));
  });

  it.each([
    ["frob d0", "no instruction"],
    ["move.b a0,d0", "does not take"],
    ["lea d0,a0", "does not take"],
    ["addq #9,d0", "not between"],
    ["move.b #256,d0", "not between"],
    ["bra.s .+2", "next word"],
    ["jmp nowhere", "not defined"],
    ["dc.b 0; nop", "aligned"],
  ])("refuses %s", (source, reason) => {
    expect(() => hex(source)).toThrow(reason);
  });
});

const tool = (name, args) =>
  spawnSync(`m68k-linux-gnu-${name}`, args, { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });

describe.skipIf(tool("as", ["--version"]).error)(
  "beside GNU's assembler (needs binutils-m68k-linux-gnu)",
  () => {
    const SLOT = 32;
    /** It makes these `moveq`, `addi` and the like. */
    const REWRITTEN_BY_GNU = /^(move\.l|(add|sub|cmp|and|or)\..) #9,d\d/;
    const UNKNOWN_TO_GNU = [
      // Other names for conditions.
      /^(db|s|trap)(hs|lo)\b/,
      // Modes that the only processors with the instruction lack.
      /^(rem|tbl|mv[sz]|mov3q|wddata).*(d5|\)\.|pc|#9)/,
      /^pmovefd .*mmusr/,
      // It wants a k-factor, and has no packed immediates, PC-relative `fmovem` or lists of immediates.
      /^fmove\.p fp1,[^{]*$|^f\w+\.p #|^fmovem.x .*pc|^fmovem.l #9,#9/,
    ];
    let folder = "";
    afterAll(() => rmSync(folder, { recursive: true }));

    const inGnuSyntax = (source, cpu) =>
      source
        .replace(/^(exg|abcd|lpstop|f?db\w+)\.\w|^(fb\w+)\.w/, "$1$2")
        .replace(/^(fs\w+)\.b (?!.*,fp)/, "$1 ")
        .replace("pflusha30", cpu === "68030" ? "pflusha" : "$&")
        .replace("mmusr", "psr")
        .replace("intouch (a1)", "intouch a1");

    /** The bytes of each line that the assembler accepts for this processor. */
    function gnu(cpu, lines) {
      const [source, object, binary] = ["s", "o", "bin"].map((ending) => join(folder, `text.${ending}`));
      const attempt = (accepted) => {
        writeFileSync(
          source,
          lines.map((line, i) => `.org ${SLOT * i}; ${accepted(i) ? inGnuSyntax(line, cpu) : ""}\n`).join(""),
        );
        return tool("as", ["-W", "--register-prefix-optional", `-mcpu=${cpu}`, source, "-o", object]).stderr;
      };
      const refused = new Set(
        [...attempt(() => true).matchAll(/:(\d+): Error/g)].map(([, line]) => line - 1),
      );
      expect(attempt((index) => !refused.has(index))).toBe("");
      tool("objcopy", ["-O", "binary", object, binary]);
      const bytes = readFileSync(binary);
      return lines.map((_, i) =>
        refused.has(i) ? undefined : bytes.toString("hex", SLOT * i, SLOT * (i + 1)),
      );
    }

    it("encodes every instruction alike, in every size and addressing mode", () => {
      folder = mkdtempSync(join(tmpdir(), "m68k-assembler-"));
      let left = m68kExamples()
        .map(({ source }) => source)
        .filter((source) => !REWRITTEN_BY_GNU.test(source));
      const differences = [];
      for (const cpu of ["68040", "68030", "68020", "68060", "cpu32", "5407", "5282"]) {
        const theirs = gnu(cpu, left);
        left = left.filter((source, index) => {
          const [ours, expected] = [hex(source), theirs[index]].map((text) => text?.padEnd(2 * SLOT, "0"));
          if (expected !== undefined && ours !== expected) differences.push({ source, ours, expected });
          return expected === undefined;
        });
      }
      expect(differences).toEqual([]);
      expect(left.filter((source) => !UNKNOWN_TO_GNU.some((pattern) => pattern.test(source)))).toEqual([]);
    });
  },
);
