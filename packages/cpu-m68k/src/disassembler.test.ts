import { assembleM68k, m68kExamples } from "@rtems/testing";
import { describe, expect, it } from "vitest";
import { disassemble } from "./index.ts";

const AT = 0x2000;
const show = (source, model = "mc68020") => disassemble(assembleM68k(source, AT), AT, model);

describe("the disassembler", () => {
  it.each([
    "move.l (-4,a6),-(a7)",
    "addq.w #8,d0",
    "andi.b #0xf0,(a0)+",
    "moveq #-1,d3",
    "lea (0x00002010,pc),a0",
    "bne.s 0x00001ff0",
    "movem.l d0-d3/d7/a0-a1,-(a7)",
    "tst.w ([0x10,a2],d5.l*4,0x20)",
    "bfextu (a0){d1:32},d2",
    "divsl.l d0,d1:d2",
    "movec vbr,a0",
  ])("shows %s", (source) => {
    expect(show(source).text).toBe(source);
  });

  it("shows as data what the model lacks, and what is cut short", () => {
    expect(show("extb.l d0", "mc68000")).toEqual({ text: "dc.w 0x49c0", length: 2 });
    expect(show("dc.w 0x203c, 1")).toEqual({ text: "dc.w 0x203c", length: 2 });
    expect(() => show("dc.b 1")).toThrow(RangeError);
  });

  it("gives, for every instruction, text that assembles to the same words", () => {
    const models = ["mcf5282", "mc68040", "mc68030", "mc68020", "mc68060", "cpu32", "mcf5407"];
    const wrong = [];
    // The text does not say how long a displacement of the full format is, and runs `fmovem`'s immediates together.
    for (const { source } of m68kExamples().filter(
      ({ source }) => !/[^)]\.[wl],[ad]|\[|#9,#9/.test(source),
    )) {
      const bytes = Buffer.from(assembleM68k(source, AT));
      const model = models.find((name) => !disassemble(bytes, AT, name).text.startsWith("dc.w"));
      const { text } = disassemble(bytes, AT, model ?? "mc68000");
      const again =
        model && assembleM68k(model === "mc68030" ? text.replace("pflusha", "pflusha30") : text, AT);
      if (!again || !bytes.equals(again)) wrong.push([source, text]);
    }
    expect(wrong).toEqual([]);
  });
});
