import { describe, expect, it } from "vitest";
import { EVERY_CORE } from "../test/manual.ts";
import { CODE, ccr, DATA, inBothTiers, Port, RAM_END, ROM, S, STACK, UNMAPPED, Vector } from "../test/rig.ts";

const longAt = ({ words }, offset) => words[offset / 2] * 0x1_0000 + words[offset / 2 + 1];

/** Where each manual puts the faulted address, and how its status word tells a read of supervisor data. */
const FRAMES = {
  mc68000: { formats: [undefined], address: 2, status: 0, mask: 0x17, read: 0x15, write: 0x05 },
  mc68010: { formats: [8], address: 10, status: 8, mask: 0x107, read: 0x105, write: 0x005 },
  cpu32: { formats: [12], address: 8, status: 22, mask: 0x47, read: 0x45, write: 0x05 },
  mc68020: { formats: [10, 11], address: 16, status: 10, mask: 0x177, read: 0x165, write: 0x125 },
  mc68030: { formats: [10, 11], address: 16, status: 10, mask: 0x177, read: 0x165, write: 0x125 },
  mc68040: { formats: [7], address: 20, status: 12, mask: 0x567, read: 0x145, write: 0x045 },
  mc68060: { formats: [4], address: 8, status: 12, mask: 0x187, read: 0x105, write: 0x085 },
  coldfire: { formats: [4], status: 0, mask: 0xc03, read: 0xc00, write: 0x800 },
};

inBothTiers("bus and address errors", (load) => {
  describe.each(EVERY_CORE)("on the %s", (model) => {
    const layout = FRAMES[model];

    it.each([
      ["read", "move.w (a0),d0", UNMAPPED],
      ["read", "move.w (a0),d0", Port.REFUSED],
      ["write", "move.w d0,(a0)", UNMAPPED],
      ["write", "move.w d0,(a0)", ROM],
    ])("describe the failed %s of %s at %i", (kind, source, a0) => {
      const cpu = load(source, { model }).run({ a0 });
      const [frame] = cpu.exceptions;
      expect(cpu.vectors).toEqual([Vector.busError]);
      expect(layout.formats).toContain(frame.format);
      expect(frame.sp).toBe(STACK - 2 * frame.words.length);
      expect(frame.words[layout.status / 2] & layout.mask).toBe(layout[kind]);
      if (layout.address !== undefined) expect(longAt(frame, layout.address)).toBe(a0);
    });

    it("come of a jump to nothing, or to an odd address", () => {
      const cpu = load("jmp (a0)", { model });
      expect(cpu.run({ a0: UNMAPPED }).vectors).toEqual([Vector.busError]);
      expect(cpu.run({ a0: CODE + 1 }).vectors).toEqual([Vector.addressError]);
    });

    it("come of an odd return address", () => {
      expect(load("pea end+1; rts", { model }).run().vectors).toEqual([Vector.addressError]);
      const cpu = load(`trap #0; handler: addq.l #1,(${model === "coldfire" ? 4 : 2},sp); rte`, {
        model,
        handlers: { 32: "handler" },
      });
      expect(cpu.run().vectors).toEqual([Vector.trap, Vector.addressError]);
    });

    it("come of an instruction that runs off the end of memory, but not of one that ends there", () => {
      const cpu = load("jmp RAM_END-2", { model });
      expect(cpu.patch(RAM_END - 2, "jmp (a0)").run({ a0: cpu.at("end") }).vectors).toEqual([]);
      expect(cpu.patch(RAM_END - 2, "dc.w 0x303c").run().vectors).toEqual([Vector.busError]);
    });

    it("come of data at an odd address only before the 68020", () => {
      const cpu = load("move.b d0,(a0); move.l d0,(a0); move.w (2,a0),d1", { model }).run({
        a0: DATA + 1,
        d0: 0x1122_3344,
      });
      if (["mc68000", "mc68010", "cpu32"].includes(model)) {
        expect(cpu.vectors).toEqual([Vector.addressError]);
        expect(longAt(cpu.exceptions[0], layout.address)).toBe(DATA + 1);
        expect(cpu.longs(DATA, 1)).toEqual([0x0044_0000]);
      } else {
        expect([cpu.vectors, cpu.read("d1"), cpu.longs(DATA, 1)]).toEqual([[], 0x3344, [0x0011_2233]]);
      }
    });

    it("come of a long word that is half in memory", () => {
      expect(load("tst.l RAM_END-2", { model }).run().vectors).toEqual([Vector.busError]);
    });

    it("halt the processor if the frame cannot be stacked", () => {
      const cpu = load("lea UNMAPPED,sp; trap #0", { model });
      expect(cpu.machine.run({ for: "1s" })).toMatchObject({
        kind: "halt",
        reason: expect.stringMatching(/double|fault/),
      });
    });

    it("halt the processor if the handler of one is at an odd address", () => {
      const cpu = load("tst.b UNMAPPED", { model }).patch(4 * Vector.busError, "dc.l CODE+1, CODE+1");
      expect(cpu.machine.run({ for: { cycles: 2000 } }).kind).toBe("halt");
    });

    it("take an address error for another handler at an odd address", () => {
      const cpu = load("trap #0", { model }).patch(4 * Vector.trap, "dc.l CODE+1");
      expect(cpu.run().vectors).toEqual([Vector.addressError]);
    });
  });

  it.each(EVERY_CORE.slice(1))(
    "let the %s run the instruction again once the handler has mended it",
    (model) => {
      const source = "move.l (a0)+,(a1)+; bra end; handler: lea DATA+8,a1; rte";
      const cpu = load(source, { model, handlers: { 2: "handler" } }).patch(DATA, "dc.l 7, 8");
      expect(cpu.run({ a0: DATA, a1: UNMAPPED }).state).toMatchObject({
        a0: DATA + 4,
        a1: DATA + 12,
        a7: STACK,
      });
      expect(cpu.longs(DATA + 8, 1)).toEqual([7]);
    },
  );

  describe.each([
    ["mc68010", "bset #7,(8,sp); move.w #0x1234,(20,sp)"],
    ["mc68030", "bclr #0,(10,sp); move.l #0x1234,(44,sp)"],
  ])("whose handler does the access itself on the %s", (model, complete) => {
    const run = (source) =>
      load(`${source}; bra end; handler: ${complete}; rte`, { model, handlers: { 2: "handler" } }).run({
        a0: UNMAPPED,
      });

    it("give the instruction what the handler read, each time that it runs", () => {
      const cpu = run("moveq #2,d1; 1: add.w (a0),d0; dbra d1,1b");
      expect([cpu.read("d0"), cpu.vectors.length]).toEqual([3 * 0x1234, 3]);
    });

    it.each(["addq.w #1,(a0)", "move.w (a0),(2,a0)", "movem.w (a0),d0-d1"])(
      "come once for each access of %s",
      (source) => {
        expect(run(source).vectors).toEqual([Vector.busError, Vector.busError]);
      },
    );
  });

  it("come of a read from where a jump has failed before", () => {
    const source = "jmp (a0); again: tst.w (a0); bra end; handler: move.l a1,(2,sp); lea end,a1; rte";
    const cpu = load(source, { handlers: { 2: "handler" } });
    expect(cpu.run({ a0: UNMAPPED, a1: cpu.at("again") }).vectors).toEqual([
      Vector.busError,
      Vector.busError,
    ]);
  });

  it("change no flag that the instruction will need again", () => {
    const cpu = load("addx.l -(a0),-(a1)").run({ a0: DATA, a1: ROM + 4, sr: S | ccr("XZ") });
    expect(cpu.exceptions).toMatchObject([{ vector: Vector.busError, pc: CODE, sr: S | ccr("XZ") }]);
  });

  it.each(["mc68040", "mc68060"])("have format 2 for an odd target on the %s", (model) => {
    const [frame] = load("jmp (a0)", { model }).run({ a0: DATA + 1 }).exceptions;
    expect([frame.format, frame.pc, longAt(frame, 8)]).toEqual([2, CODE, DATA]);
  });

  it("have the operation word and the user's function code on the 68000", () => {
    const cpu = load("tst.w (a0)", { model: "mc68000" }).run({ sr: 0, a0: DATA + 1 });
    const [{ words }] = cpu.exceptions;
    expect([words[0] & 0x1f, words[3]]).toEqual([0x11, 0x4a50]);
  });
});
