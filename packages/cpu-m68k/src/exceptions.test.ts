import { describe, expect, it } from "vitest";
import { FRAME_WORDS } from "../test/frames.ts";
import { CLASSIC_MODELS, EVERY_CORE } from "../test/manual.ts";
import {
  CODE,
  ccr,
  DATA,
  inBothTiers,
  M,
  MASTER_STACK,
  mask,
  S,
  STACK,
  T1,
  USER_STACK,
  Vector,
} from "../test/rig.ts";

const halves = (long) => [long >>> 16, long & 0xffff];

/** The frame with nothing but the status register and the PC. */
function shortFrame(model, vector, sr, pc) {
  if (model === "coldfire") return [0x4000 | (vector << 2), sr, ...halves(pc)];
  return [sr, ...halves(pc), ...(model === "mc68000" ? [] : [vector << 2])];
}

inBothTiers("exception frames", (load) => {
  describe.each(EVERY_CORE)("of the %s", (model) => {
    it.each([
      ["trap #0", Vector.trap, 2],
      ["trap #15", Vector.trap + 15, 2],
      ["illegal", Vector.illegal, 0],
      ["dc.w 0xa000", Vector.lineA, 0],
      ["dc.w 0xffff", Vector.lineF, 0],
      ["stop #0", Vector.privilege, 0],
    ])("is short for %s, and goes on the supervisor's stack", (source, vector, advance) => {
      const sr = mask(3) | ccr("XV");
      const cpu = load(source, { model }).run({ sr });
      const words = shortFrame(model, vector, sr, CODE + advance);
      expect(cpu.exceptions).toMatchObject([{ vector, words, sp: STACK - 2 * words.length, newSr: S | sr }]);
    });

    it("returns with rte to the mode, mask, flags and stack that were left", () => {
      const source = "lea USER_STACK,sp; trap #1; move.l sp,a0; bra end; handler: move.w #0x2700,sr; rte";
      const cpu = load(source, { model, handlers: { 33: "handler" } }).run({ sr: mask(2) | ccr("XN") });
      expect(cpu.state).toMatchObject({ a0: USER_STACK, sr: mask(2) | ccr("XN") });
    });
  });

  describe.each(CLASSIC_MODELS.slice(1))("of the %s", (model) => {
    it.each([
      ["divu #0,d0", Vector.zeroDivide, 4],
      ["chk #-1,d0", Vector.chk, 4],
      ["trapv", Vector.trapcc, 2],
    ])("has the instruction's address for %s, after the 68010", (source, vector, length) => {
      const [{ words }] = load(source, { model }).run({ sr: S | ccr("V") }).exceptions;
      const rest = model === "mc68010" ? [vector << 2] : [0x2000 | (vector << 2), ...halves(CODE)];
      expect(words.slice(1)).toEqual([...halves(CODE + length), ...rest]);
    });

    const FORMATS = {
      mc68010: [0, 8],
      cpu32: [0, 2, 12],
      mc68020: [0, 1, 2, 9, 10, 11],
      mc68030: [0, 1, 2, 9, 10, 11],
      // Format 4 is that of the 68040s that have no FPU.
      mc68040: [0, 1, 2, 3, 7],
      mc68060: [0, 2, 3, 4],
    }[model];
    const returning = (format) =>
      load("rte", { model })
        .patch(DATA, `dc.w S | 1; dc.l end; dc.w ${format << 12}`)
        .run({ sp: DATA });

    it("takes each of its formats off the stack", () => {
      for (const format of FORMATS.filter((format) => format !== 1)) {
        const cpu = returning(format);
        expect([format, cpu.read("sp"), cpu.flags, cpu.vectors]).toEqual([
          format,
          DATA + 2 * FRAME_WORDS[format],
          "C",
          [],
        ]);
      }
    });

    it("leaves any other format there, and takes a format error", () => {
      for (let format = 0; format < 16; format++) {
        if (FORMATS.includes(format) || (model === "mc68040" && format === 4)) continue;
        expect(returning(format).exceptions).toMatchObject([
          { vector: Vector.formatError, pc: CODE, sr: S, sp: DATA - 8 },
        ]);
      }
    });

    it("finds its vectors through the VBR", () => {
      const cpu = load("lea DATA+4,a0; movec a0,vbr; trap #2; nop; moved: moveq #1,d0", { model });
      expect(cpu.patch(DATA + 4 + 4 * 34, "dc.l moved").run().state).toMatchObject({ d0: 1, vbr: DATA + 4 });
      expect(cpu.vectors).toEqual([]);
    });
  });

  it.each([0, 1, 2, 3])("aligns ColdFire's stack, and notes a misalignment of %i in the format", (offset) => {
    const cpu = load("trap #0; bra end; handler: rte", { model: "coldfire", handlers: { 32: "handler" } });
    expect(cpu.run({ sp: STACK + offset }).exceptions).toMatchObject([{ format: 4 + offset, sp: STACK - 8 }]);
    expect(cpu.read("sp")).toBe(STACK + offset);
  });

  it.each([0, 3, 8, 15])("refuses format %i on ColdFire", (format) => {
    const cpu = load("rte", { model: "coldfire" }).patch(DATA, `dc.w ${format << 12}, S; dc.l end`);
    expect(cpu.run({ sp: DATA }).exceptions).toMatchObject([
      { vector: Vector.formatError, pc: CODE, sp: DATA - 8 },
    ]);
  });

  it("keeps only the top twelve bits of ColdFire's VBR", () => {
    expect(load("movec d0,vbr", { model: "coldfire" }).run({ d0: 0x1234_5678 }).read("vbr")).toBe(
      0x1230_0000,
    );
  });

  it("stays on the master stack for a trap, and stops tracing", () => {
    const cpu = load("illegal").run({ msp: MASTER_STACK, sr: T1 | M });
    expect(cpu.exceptions).toMatchObject([{ sp: MASTER_STACK - 8, sr: T1 | M, newSr: S | M }]);
  });

  it("halts, and says why, if the vector is empty", () => {
    const cpu = load("trap #3").patch(4 * 35, "dc.l 0");
    expect(cpu.machine.run({ for: "1s" })).toMatchObject({
      kind: "halt",
      reason: expect.stringContaining("no handler"),
    });
  });
});

inBothTiers("the 68060's unimplemented integer instructions", (load) => {
  it.each([
    "movep.w d0,(0,a0)",
    "cmp2.b (a0),d0",
    "chk2.l (a0),d0",
    "cas2.l d0:d1,d2:d3,(a0):(a0)",
    "cas.w d0,d1,(a0)+",
    "cas.l d0,d1,(1,a0)",
    "mulu.l (a0)+,d1:d0",
    "divs.l -(a0),d1:d0",
  ])("leave %s to software, with nothing done", (source) => {
    const cpu = load(source, { model: "mc68060" }).run({ a0: DATA + 1, d0: 7, d1: 8, sr: ccr("NC") });
    const words = shortFrame("mc68060", Vector.unimplementedInteger, ccr("NC"), CODE);
    expect(cpu.exceptions).toMatchObject([{ words }]);
    expect(cpu.state).toMatchObject({ a0: DATA + 1, d0: 7, d1: 8 });
  });

  it("do not include an aligned cas", () => {
    const cpu = load("cas.b d0,d1,(1,a0); cas.w d0,d1,(2,a0); cas.l d0,d1,(4,a0)", { model: "mc68060" });
    expect(cpu.run({ a0: DATA }).vectors).toEqual([]);
  });
});

inBothTiers("the 24-bit bus", (load) => {
  it.each(["mc68000", "mc68010"])("ignores the top byte of an address on the %s", (model) => {
    const cpu = load("move.l #5,(a0)+; move.l 0xab000000+DATA,d0", { model }).run({ a0: 0xff00_0000 + DATA });
    expect(cpu.state).toMatchObject({ d0: 5, a0: 0xff00_0004 + DATA });
  });

  it("leaves that byte in the PC, so that one handler can tell its vector", () => {
    const source = `trap #1; move.l d0,d1; trap #14; bra end
      handler: lea (.,pc),a0; move.l a0,d0; bsr inner; rte
      inner: move.l (sp),a1; rts`;
    const cpu = load(source, { model: "mc68000" });
    for (const vector of [33, 46]) cpu.patch(4 * vector, `dc.l handler + (${vector} << 24)`);
    const at = (vector) => vector * 2 ** 24 + cpu.at("handler");
    expect(cpu.run().state).toMatchObject({ d1: at(33), d0: at(46), a1: at(46) + 10 });
  });

  it("is not the 68020's", () => {
    expect(load("tst.l 0x1000000+DATA").run().vectors).toEqual([Vector.busError]);
  });
});
