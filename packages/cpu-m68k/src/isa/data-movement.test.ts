import { expect, it } from "vitest";
import { CLASSIC_MODELS } from "../../test/manual.ts";
import { ccr, DATA, inBothTiers, Port, S, STACK } from "../../test/rig.ts";

inBothTiers("data movement", (load) => {
  it("extends moveq, and exchanges registers without a change of flags", () => {
    const cpu = load("moveq #-2,d0; exg d0,d1; exg a0,a1; exg d1,a0").run({ d1: 1, a0: 2, a1: 3 });
    expect(cpu.state).toMatchObject({ d0: 1, d1: 3, a0: 0xffff_fffe, a1: 2, flags: "N" });
  });

  it("builds and removes a frame", () => {
    for (const [size, length] of [
      ["w", 0x20],
      ["l", 0x8004],
    ]) {
      const cpu = load(`link.${size} a6,#-${length}; move.l sp,a0; move.l a6,a1; unlk a6`).run({ a6: 77 });
      expect(cpu.state).toMatchObject({ a0: STACK - 4 - length, a1: STACK - 4, a6: 77, a7: STACK });
    }
  });

  it("pushes an address that it has worked out from the old stack pointer", () => {
    expect(
      load("pea (4,sp)")
        .run()
        .longs(STACK - 4, 1),
    ).toEqual([STACK + 4]);
  });

  it("keeps the same order in memory for movem in either direction, and extends words", () => {
    const cpu = load("movem.w d0/d7/a1,-(a0); movem.w (a0)+,d1-d2/a2; movem.l d0/a1,(a0)");
    cpu.run({ d0: 0x1111_8001, d7: 2, a1: 0x9003, a0: DATA + 6, sr: S | ccr("VC") });
    expect(cpu.words(DATA, 7)).toEqual([0x8001, 2, 0x9003, 0x1111, 0x8001, 0, 0x9003]);
    expect(cpu.state).toMatchObject({ d1: 0xffff_8001, d2: 2, a2: 0xffff_9003, a0: DATA + 6, flags: "VC" });
  });

  it.each(CLASSIC_MODELS)("stores movem's own address register as the %s does", (model) => {
    const stored = model === "mc68000" || model === "mc68010" ? DATA + 8 : DATA + 4;
    const cpu = load("movem.l d0/a0,-(a0)", { model }).run({ a0: DATA + 8 });
    expect([...cpu.longs(DATA + 4, 1), cpu.read("a0")]).toEqual([stored, DATA]);
  });

  it("loads movem's own address register, unless it is incremented", () => {
    const run = (source) => load(source).patch(DATA, "dc.l 5, 6").run({ a0: DATA }).state;
    expect(run("movem.l (a0),a0-a1")).toMatchObject({ a0: 5, a1: 6 });
    expect(run("movem.l (a0)+,a0-a1")).toMatchObject({ a0: DATA + 8, a1: 6 });
  });

  it("moves nothing for an empty list", () => {
    expect(load("movem.l #0,-(a0); movem.l (a0)+,#0").run({ a0: DATA }).read("a0")).toBe(DATA);
  });

  it.each(["mc68000", "mc68040"])("reaches alternate bytes with movep on the %s", (model) => {
    const cpu = load("movep.l d0,(1,a0); movep.w (3,a0),d1; movep.w d0,(0,a1)", { model });
    cpu.run({ d0: 0x1122_3344, d1: 0xffff_ffff, a0: DATA, a1: Port.PORT });
    expect(cpu.longs(DATA, 2)).toEqual([0x0011_0022, 0x0033_0044]);
    expect(cpu.read("d1")).toBe(0xffff_2233);
    expect(cpu.accesses).toEqual([
      { kind: "write", offset: 0, width: 1, value: 0x33 },
      { kind: "write", offset: 2, width: 1, value: 0x44 },
    ]);
  });

  it.each([
    ["(a0)+,(a1)+", 16, 16],
    ["(a0)+,(DATA+0x27).l", 16, 0],
    ["(a0),(DATA+0x20).l", 0, 0],
    ["(DATA+15).l,(a1)+", 0, 16],
    ["(DATA).l,(a1)", 0, 0],
  ])("copies a whole aligned line with move16 %s", (operands, first, second) => {
    const cpu = load(`move16 ${operands}`, { model: "mc68040" }).patch(DATA, "dc.l 1, 2, 3, 4, 5");
    cpu.run({ a0: DATA + 5, a1: DATA + 0x2f });
    expect(cpu.longs(DATA + 0x1c, 6)).toEqual([0, 1, 2, 3, 4, 0]);
    expect(cpu.state).toMatchObject({ a0: DATA + 5 + first, a1: DATA + 0x2f + second });
  });

  it("increments once when move16 names a register twice", () => {
    expect(load("move16 (a0)+,(a0)+", { model: "mc68040" }).run({ a0: DATA }).read("a0")).toBe(DATA + 16);
  });

  it.each(["clr.w PORT", "st PORT", "move.w sr,PORT"])(
    "reads before it writes in %s on the 68000 alone",
    (source) => {
      const kinds = (model) =>
        load(source, { model })
          .run()
          .accesses.map(({ kind }) => kind);
      expect([kinds("mc68000"), kinds("mc68020")]).toEqual([["read", "write"], ["write"]]);
    },
  );

  it.each(["add.l d0,PORT", "move.l PORT,PORT+4", "bset #1,PORT", "move.w PORT,DATA+1"])(
    "reads a device once in %s",
    (source) => {
      expect(
        load(source)
          .run()
          .accesses.filter(({ kind }) => kind === "read"),
      ).toHaveLength(1);
    },
  );
});
