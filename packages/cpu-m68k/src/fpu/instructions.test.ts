import { assembleM68k } from "@rtems/testing";
import { expect, test } from "vitest";
import { image, NAN, real, tailOf } from "../../test/fpu.ts";
import { CODE, DATA, inBothTiers, STACK, UNMAPPED, Vector } from "../../test/rig.ts";
import { disassemble } from "../index.ts";

const fp = (cpu, number) => cpu.machine.cpu.readRegister(`fp${number}`);
const fps = (cpu, ...numbers) => numbers.map((number) => fp(cpu, number));
const COUNTING = Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((n) => [`fp${n}`, real(n + 1)]));

inBothTiers("general instructions", (load) => {
  test.each([
    ["b", "-3", 1],
    ["w", "-3", 2],
    ["l", "-3", 4],
    ["s", "-3.0", 4],
    ["d", "-3.0", 8],
    ["x", "-3.0", 12],
    ["p", "0x800000030000000000000000", 12],
  ])("read and write .%s", (format, value, bytes) => {
    const k = format === "p" ? "{#17}" : "";
    const cpu = load(`
      fmove.${format} #${value},fp0; fmove.${format} fp0,(a0)+${k}; fadd.${format} -(a1),fp0
      fmul.${format} (value,pc),fp0; bra end
      value: dc.${format} ${value}`).run({ a0: DATA, a1: DATA + bytes });
    expect([fp(cpu, 0), cpu.read("a0"), cpu.read("a1")]).toEqual([real(18), DATA + bytes, DATA]);
  });

  test("a data register keeps the bits above a byte", () => {
    const cpu = load("fmove.w d0,fp1; fmove.b fp1,d1; fmove.s fp1,d2").run({
      d0: 0x1234_fffe,
      d1: 0x1111_1111,
    });
    expect([cpu.read("d1"), cpu.read("d2")]).toEqual([0x1111_11fe, 0xc000_0000]);
  });

  test("a k-factor may be in a register", () => {
    const cpu = load("fmove.p fp0,(DATA){d3}").run({ fp0: real(1234.5), d3: 0xff02 });
    expect(cpu.longs(DATA, 3)).toEqual([0x0003_0001, 0x2000_0000, 0]);
  });

  test("the FPSR keeps the quotient and what has accrued, and a store keeps the condition codes", () => {
    const cpu = load(`
      fmod.b #2,fp0; fmove.l fpsr,d0; fdiv.b #3,fp0; fmove.l fpsr,d1; fmove.x fp0,(DATA); fmove.l fpsr,d2
      ftst.b #0; fmove.l fpsr,d3`).run({ fp0: real(-7) });
    expect(["d0", "d1", "d2", "d3"].map((name) => cpu.read(name))).toEqual([
      0x0883_0000, 0x0883_0208, 0x0883_0008, 0x0483_0008,
    ]);
  });

  test("fsincos writes two registers, and the sine if they are one", () => {
    const cpu = load("fsincos.x fp0,fp1:fp2; fsincos.x fp0,fp3:fp3").run({ fp0: real(-0) });
    expect(fps(cpu, 1, 2, 3)).toEqual([real(1), real(-0), real(-0)]);
  });

  test("fmovecr rounds as the FPCR says", () => {
    expect(fp(load("fmove.l #0x80,fpcr; fmovecr.x #0,fp4").run(), 4)).toBe(real(Math.PI));
  });

  test.each(["mc68040", "mc68060"])("the %s has forms with their own precision", (model) => {
    const cpu = load("fsdiv.b #3,fp0; fddiv.b #3,fp1", { model }).run({ fp0: real(1), fp1: real(1) });
    expect(fps(cpu, 0, 1)).toEqual([real(Math.fround(1 / 3)), real(1 / 3)]);
    expect(cpu.read("fpiar")).toBe(CODE + 6);
  });

  test.each([
    ["fsadd.x fp0,fp1", {}],
    ["dc.w 0xf200, 0x5422 ! fadd.d d0,fp0", {}],
    ["dc.w 0xf200, 0x0005 ! an alias of fsqrt", { model: "mc68040" }],
    ["fnop", { features: { hasFpu: false } }],
    ["fnop", { model: "cpu32" }],
  ])("%s is a line F instruction with %j", (source, options) => {
    expect(load(source, options).run().exceptions).toMatchObject([
      { vector: Vector.lineF, format: 0, pc: CODE },
    ]);
  });

  test.each(["fmove.d fp0,(a0)+", "fadd.x (a0)+,fp0", "fmovem.x (a0)+,d0", "fsave -(a0)"])(
    "%s that faults can be run again",
    (source) => {
      const cpu = load(source).run({ a0: UNMAPPED, d0: 0x80, fp0: real(1) });
      expect([cpu.vectors, cpu.read("a0"), fp(cpu, 0)]).toEqual([[Vector.busError], UNMAPPED, real(1)]);
    },
  );
});

inBothTiers("moves", (load) => {
  test.each([
    ["fmovem.x fp0/fp2/fp7,-(sp)", "fmovem.x (sp)+,fp3-fp5"],
    ["move.b #0x85,d0; fmovem.x d0,-(sp)", "move.b #0x1c,d0; fmovem.x (sp)+,d0"],
  ])("%s puts the lowest register first", (save, restore) => {
    const cpu = load(`${save}; ${restore}`).run(COUNTING);
    expect(cpu.longs(STACK - 36, 9)).toEqual([1, 3, 8].map(real).flatMap(image));
    expect([...fps(cpu, 3, 4, 5), cpu.read("sp")]).toEqual([real(1), real(3), real(8), STACK]);
  });

  test("fmovem copies any pattern and raises nothing", () => {
    const cpu = load("fmovem.x fp1,(DATA); fmovem.x (DATA),fp2").run({ fp1: 0xffff_0000_0000_0000_0001n });
    expect([fp(cpu, 2), cpu.read("fpsr")]).toEqual([0xffff_0000_0000_0000_0001n, 0]);
  });

  test("the control registers keep only the bits that exist, and lie in order", () => {
    const cpu = load(`
      moveq #-1,d0; fmove.l d0,fpcr; fmove.l d0,fpsr; fmove.l a1,fpiar
      fmovem.l fpcr/fpsr/fpiar,-(sp); fmovem.l (sp)+,fpsr/fpiar; fmove.l fpiar,a2`).run({ a1: 0x1234 });
    expect(cpu.longs(STACK - 12, 3)).toEqual([0xfff0, 0x0fff_fff8, 0x1234]);
    expect([cpu.read("fpsr"), cpu.read("a2"), cpu.read("sp")]).toEqual([0xfff0, 0x0fff_fff8, STACK - 4]);
  });

  test("an immediate holds a long word for each control register", () => {
    const cpu = load("dc.w 0xf23c, 0x9400; dc.l 0x30, 0x5678").run();
    expect([cpu.read("fpcr"), cpu.read("fpiar"), cpu.vectors]).toEqual([0x30, 0x5678, []]);
  });

  test.each([
    ["mc68020", [0x0018_0000], 0x1f18_0000, 28],
    ["mc68030", [0x0038_0000], 0x1f38_0000, 60],
    ["mc68040", [0], 0x4100_0000, 4],
    ["mc68060", [0, 0, 0], 0x0000_6000, 12],
  ])("the %s saves a null frame until it is used, and is reset by one", (model, nothing, idle, bytes) => {
    const cpu = load(
      `fsave (DATA); fmove.l #0x10,fpcr; fmove.b #1,fp0; fsave -(sp); move.l sp,a1; frestore (sp)+
      fmove.l fp0,d0; frestore (DATA); fsave (DATA + 16)`,
      { model },
    ).run();
    expect([cpu.longs(DATA, nothing.length), cpu.longs(DATA + 16, nothing.length)]).toEqual([
      nothing,
      nothing,
    ]);
    expect([cpu.read("a1"), ...cpu.longs(STACK - bytes, 1), cpu.read("sp")]).toEqual([
      STACK - bytes,
      idle,
      STACK,
    ]);
    expect([cpu.read("d0"), fp(cpu, 0), cpu.read("fpcr")]).toEqual([1, NAN, 0]);
  });

  test.each(["mc68020", "mc68030", "mc68040", "mc68060"])(
    "the %s refuses a frame that is not its own",
    (model) => {
      const cpu = load("move.l #0x55551234,(a0); frestore (a0)+", { model }).run({ a0: DATA });
      expect([cpu.vectors, cpu.read("a0")]).toEqual([[Vector.formatError], DATA]);
    },
  );

  test.each(["fsave (a0)", "frestore (a0)"])("%s is privileged", (source) => {
    expect(load(source).run({ sr: 0, a0: DATA }).vectors).toEqual([Vector.privilege]);
  });
});

inBothTiers("conditionals", (load) => {
  const NAMES = "f eq ogt oge olt ole ogl or un ueq ugt uge ult ule ne t".split(" ");
  const SIGNALING = "sf seq gt ge lt le gl gle ngle ngl nle nlt nge ngt sne st".split(" ");

  // Each bit of a predicate's number stands for one relation.
  test.each([
    [real(2), 1],
    [real(3), 2],
    [real(1), 4],
    [NAN, 8],
  ])("every predicate of %s and 2", (fp0, relation) => {
    const sets = (names) => names.map((name) => `fs${name} (a0)+`).join(";");
    const cpu = load(`fcmp.b #2,fp0; ${sets(NAMES)}; fmove.l fpsr,d0; ${sets(SIGNALING)}`).run({
      fp0,
      a0: DATA,
    });
    expect(cpu.bytes(DATA, 32)).toEqual(
      [...Array(32).keys()].map((number) => (number & relation ? 0xff : 0)),
    );
    expect([cpu.read("d0") & 0xffff, cpu.read("fpsr") & 0xffff]).toEqual([0, fp0 === NAN ? 0x8080 : 0]);
  });

  test("branches", () => {
    const cpu = load("1: addq.l #1,d0; fsub.b #1,fp0; fbgt 1b; fbeq.l end; moveq #0,d0").run({
      fp0: real(5),
    });
    expect(cpu.read("d0")).toBe(5);
  });

  test.each([
    [100, 4, 0xffff],
    [2, 2, 2],
  ])("fdbcc from %i ends with its count or its condition", (start, turns, count) => {
    const cpu = load("1: addq.l #1,d0; fsub.b #1,fp0; fdbeq d1,1b").run({ fp0: real(start), d1: 3 });
    expect([cpu.read("d0"), cpu.read("d1")]).toEqual([turns, count]);
  });

  test("ftrapcc", () => {
    const cpu = load("ftst.b #0; ftrapne.l #1; here: ftrapeq.w #2").run();
    expect(cpu.exceptions).toMatchObject([{ vector: Vector.trapcc, format: 2, pc: cpu.at("end") }]);
    expect(tailOf(cpu.exceptions[0])).toEqual([cpu.at("here")]);
  });
});

test.each([
  "fadd.x fp1,fp2",
  "ftst.x fp3",
  "fsincos.d (a0)+,fp1:fp2",
  "fdmul.w #-2,fp7",
  "fmove.x #0x3fff00008000000000000000,fp0",
  "fmovecr.x #50,fp1",
  "fmove.p fp0,(a1){#-3}",
  "fmove.p fp0,(a1){d2}",
  "fmovem.x fp0-fp2/fp7,-(a7)",
  "fmovem.x (a7)+,fp0-fp2/fp7",
  "fmovem.x d1,(a0)",
  "fmovem.l fpcr/fpiar,(a0)",
  "fmove.l d0,fpsr",
  "fbogt.w 0x00001234",
  "fdbngle d1,0x00001234",
  "fsun (a0)",
  "ftrapeq.w #1",
  "fnop",
  "fsave -(a7)",
])("disassembles %s", (text) => {
  const code = assembleM68k(text, CODE);
  expect(disassemble(code, CODE, "mc68040")).toEqual({ text, length: code.length });
});
