import { describe, expect, test } from "vitest";
import { catching, DATA, run as runOn } from "../../test/rig.ts";

const TWO = 0x4000_8000_0000_0000_0000n;
const HUGE = "#0x7ffe00008000000000000000";
const TRACE = "move.w #0xa700,sr";
const NOWHERE = 0x10_0000;

describe.each(["interpreter", "compiler"])("in the %s,", (tier) => {
  const run = (source: string) => runOn(source, {}, { tier });

  test.each([
    ["moveq #1,d1; moveq #5,d0; divu.l #2,d1:d0", { d0: 0x8000_0002, d1: 1 }],
    ["lea DATA,a0; move.l #0x11223344,d0; movep.l d0,(0,a0); move.l (4,a0),d1", { d1: 0x3300_4400 }],
    ["moveq #0,d0; moveq #7,d1; cas.l d0,d1,DATA+1; move.l DATA+1,d2", { d2: 7 }],
    ["move.l #3,-(sp); moveq #5,d0; mulu.l (sp)+,d1:d0", { d0: 15, sp: 0x1_0000 }],
    ["fmove.l #-1,fp0; fslt d0; moveq #3,d1; 1: addq.l #1,d2; fdbgt d1,1b", { d0: 0xff, d2: 4 }],
    [
      "fmove.l #2,fp6; moveq #0x40,d0; fmovem.x d0,-(sp); moveq #0x20,d0; fmovem.x (sp)+,d0",
      { fp2: TWO, sp: 0x1_0000 },
    ],
    ["dc.w 0xf23c, 0x9800; dc.l 0x10, 0x8000000 ! fmovem.l #,fpcr/fpsr\n", { fpcr: 0x10, fpsr: 0x0800_0000 }],
    ["fmove.l #11,fp0; fmod.w #3,fp0", { fp0: TWO, fpsr: 0x0003_0000 }],
    ["fmove.l #4,fp0; fmove.x fp0,DATA; lea DATA+12,a0; fgetexp.x -(a0),fp1", { fp1: TWO, a0: DATA }],
    ["moveq #0,d3; fsincos.l d3,fp1:fp2", { fp1: 0x3fff_8000_0000_0000_0000n, fp2: 0n }],
    ["fetox.s #1.0,fp0", { fp0: 0x4000_adf8_5458_a2bb_4a9bn, fpsr: 0x208 }],
    ["fmove.l #2,fp0; dc.w 0xf205, 0x5c32", { fp0: 0x3fff_8000_0000_0000_0000n }],
    // The least single, and an overflow and an underflow that are not enabled.
    ["moveq #1,d0; fmove.s d0,fp0; fnop", { fp0: 0x3f6a_8000_0000_0000_0000n }],
    [`fmove.x ${HUGE},fp0; fadd.x fp0,fp0; fnop`, { fp0: 0x7fff_0000_0000_0000_0000n, fpsr: 0x0200_1048 }],
    ["fmove.d #0x3800000000000000,fp0; fmove.s fp0,d0", { d0: 0x0040_0000, fpsr: 0x800 }],
    ["fmove.d #0x3800000000000000,fp0; fsmove.x fp0,fp0; fnop", { fp0: 0x3f81_4000_0000_0000_0000n }],
    // Packed decimal: 1.5e3, and 0.1 to the nearest.
    ["fmove.p #0x000300015000000000000000,fp0; fmove.l fp0,d0", { d0: 1500 }],
    ["move.l #0x40010001,DATA; fmove.p DATA,fp0", { fp0: 0x3ffb_cccc_cccc_cccc_cccdn, fpsr: 0x108 }],
  ])("%s", (source, expected) => {
    const { read, reached } = run(source);
    expect(reached).toBe("end");
    expect(Object.fromEntries(Object.keys(expected).map((name) => [name, read(name)]))).toEqual(expected);
  });

  test.each([
    ["#-12345.678", 17, "800400012345678000000000"],
    ["#12345.678", 3, "000400012300000000000000"],
    ["#12345.678", -1, "000400012345700000000000"],
    ["#0.99999", 2, "000000010000000000000000"],
    ["#0x000000004000000000000000", 3, "493340084100000000000000"],
  ])("stores %s in decimal with the k-factor %i", (value, k, digits) => {
    const { hexAt, read } = run(`fmove.x ${value},fp0; lea DATA,a0; moveq #${k},d1; fmove.p fp0,(a0)+{d1}`);
    expect([hexAt(DATA, 12), read("a0")]).toEqual([digits, DATA + 12]);
  });

  test.each([
    ["chk2", 6, "moveq #9,d0; here: chk2.l DATA,d0", [0x2018, "end", "here"]],
    ["a division by zero", 5, "here: divs.l DATA,d1:d0", [0x2014, "end", "here"]],
    ["ftrapcc", 7, "here: ftrapt", [0x201c, "end", "here"]],
    ["the trace of an integer instruction", 9, `${TRACE}; here: mulu.l d0,d1:d2`, [0x2024, "end", "here"]],
    ["the trace of an FP instruction", 9, `${TRACE}; here: fsin.x fp0,fp0`, [0x2024, "end", "here"]],
    ["an integer's access error", 2, `here: mulu.l ${NOWHERE},d1:d2`, [0x4008, "here", NOWHERE, 0x0105_0001]],
    ["a double's access error", 2, `here: fsin.d ${NOWHERE},fp0`, [0x4008, "here", NOWHERE, 0x0165_0001]],
    ["a store's access error", 2, `here: fmove.p fp0,${NOWHERE}{#1}`, [0x4008, "here", NOWHERE, 0x00e5_0001]],
    ["BSUN", 48, "fmove.l #0x8000,fpcr; ftst.x fp0; here: fsgt d0", [0x00c0, "here"]],
    ["a line F instruction", 11, "here: dc.w 0xffff", [0x002c, "here"]],
    [
      "a disabled FPU",
      11,
      `moveq #2,d0; movec d0,pcr; here: fmove.x ${HUGE},fp0`,
      [0x402c, "end", 0, "here"],
    ],
  ])("%s reaches the program's handler", (_, vector, source, frame) => {
    const result = run(`${catching(vector)}; ${source}`);
    expect(result.reached).toBe("handler");
    expect(result.frame(4 + 4 * Math.max(1, frame.length - 1))).toEqual(frame);
  });

  describe("an enabled exception", () => {
    /** The handler's `fsave` frame goes to DATA. */
    const trap = (vector: number, enables: number, source: string) =>
      run(`move.l #own,${4 * vector}; fmove.l #2,fp0; fmove.l #${enables},fpcr; ${source}; next: fnop
        bra end; own: fsave DATA; bra handler`);

    test("of an emulated instruction comes at the next, with the source, and the destination as it was", () => {
      const { frame, hexAt, read, at } = trap(52, 0x2000, "here: flogn.w #-1,fp0");
      expect([frame(8), hexAt(DATA, 12)]).toEqual([[0x00d0, "next"], "bfffe0048000000000000000"]);
      expect([read("fp0"), read("fpiar")]).toEqual([TWO, at("here")]);
    });

    test("for an overflow shows the wrapped result, and delivers the default", () => {
      const { frame, hexAt, read } = trap(53, 0x1000, `fmul.x ${HUGE},fp0`);
      expect([frame(8), hexAt(DATA, 12)]).toEqual([[0x00d4, "next"], "1fffe0058000000000000000"]);
      expect(read("fp0")).toBe(0x7fff_0000_0000_0000_0000n);
    });

    test("for inexact results takes an overflow that is not enabled", () => {
      const { frame, hexAt } = trap(49, 0x200, `fmul.x ${HUGE},fp0`);
      expect([frame(8), hexAt(DATA, 4)]).toEqual([[0x00c4, "next"], "1fffe001"]);
    });

    test("of a store comes at once, with the default stored", () => {
      const { frame, hexAt } = trap(52, 0x2000, "fmul.w #100,fp0; fmove.b fp0,DATA+12");
      expect([frame(12), hexAt(DATA + 12, 1)]).toEqual([[0x30d0, "next", DATA + 12], "7f"]);
    });
  });
});

test("an emulated instruction takes time, and the same in both tiers", () => {
  const cycles = (source, tier) =>
    runOn(`moveq #99,d7; 1: ${source}; dbra d7,1b`, {}, { tier }).machine.cycles;
  const source = "mulu.l d0,d1:d2; fcos.l d7,fp0";
  expect(cycles(source, "compiler")).toBe(cycles(source, "interpreter"));
  expect(cycles(source, "auto")).toBeGreaterThan(cycles("nop", "auto") + 100 * 500);
});
