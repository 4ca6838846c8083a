import { expect, test } from "vitest";
import {
  BSUN,
  DZ,
  INEX1,
  INEX2,
  INFINITY,
  image,
  LARGEST,
  NAN,
  OPERR,
  OVFL,
  real,
  SIGNALING,
  SMALLEST_NORMAL,
  SNAN,
  tailOf,
  UNFL,
} from "../../test/fpu.ts";
import { CODE, DATA, inBothTiers, STACK } from "../../test/rig.ts";

const fp0 = (cpu) => cpu.machine.cpu.readRegister("fp0");
const SAVE = "bra end; save: fsave (DATA); bra end";
const everyVectorSaves = Object.fromEntries(
  [11, 48, 49, 50, 51, 52, 53, 54, 55].map((vector) => [vector, "save"]),
);
const saving = (model) => ({ model, handlers: everyVectorSaves });
const DENORMAL = SMALLEST_NORMAL >> 1n;

inBothTiers("the coprocessors' exceptions", (load) => {
  test.each([
    ["fadd.b #1,fp0", SIGNALING, SNAN, 54, SIGNALING, real(1)],
    ["fsqrt.b #-1,fp0", real(5), OPERR, 52, real(5), real(-1)],
    ["fdiv.b #0,fp0", real(5), DZ, 50, real(5), 0n],
    ["fmul.b #2,fp0", LARGEST, OVFL | INEX2, 53, INFINITY, 0x1fff_ffff_ffff_ffff_ffffn],
    ["fmul.b #2,fp0", LARGEST, INEX2, 49, INFINITY, real(2)],
    ["fdiv.b #2,fp0", SMALLEST_NORMAL, UNFL, 51, DENORMAL, 0x5fff_8000_0000_0000_0000n],
    ["fint.s #1.5,fp0", 0n, INEX2, 49, real(2), real(1.5)],
  ])(
    "%s of %s with enables %i traps at the next instruction",
    (source, before, fpcr, vector, after, operand) => {
      const cpu = load(`${source}; nop; next: fnop; ${SAVE}`, saving("mc68020")).run({ fp0: before, fpcr });
      expect(cpu.exceptions).toMatchObject([{ vector, format: 0, pc: cpu.at("next") }]);
      expect([fp0(cpu), cpu.read("fpiar"), cpu.longs(DATA + 8, 3)]).toEqual([after, CODE, image(operand)]);
    },
  );

  test("an inexact decimal operand has its own enable", () => {
    const cpu = load("fmove.p #0x400100010000000000000000,fp0; fnop");
    expect([cpu.run({ fpcr: INEX2 }).vectors, cpu.run({ fpcr: INEX1 }).vectors]).toEqual([[], [49]]);
  });

  test("a store traps in mid-instruction, after it has written", () => {
    const cpu = load("fmove.w fp0,(a0)+; moveq #1,d0; bra end; back: rte", { handlers: { 52: "back" } });
    cpu.run({ fp0: real(1e6), fpcr: OPERR, a0: DATA });
    expect(cpu.exceptions).toMatchObject([{ vector: 52, format: 9, pc: CODE + 4 }]);
    expect(tailOf(cpu.exceptions[0])).toEqual([CODE, 0, DATA]);
    expect([cpu.words(DATA, 1), cpu.read("a0"), cpu.read("d0")]).toEqual([[0x7fff], DATA + 2, 1]);
  });

  test.each([
    ["mc68020", 1],
    ["mc68030", 2],
  ])("the %s takes an exception %i time(s) if the handler does not clear it at first", (model, times) => {
    const cpu = load(
      `fdiv.b #0,fp0; fmovem.x fp0,(DATA); fnop; bra end
      handler: tas d0; beq 1f; fsave -(sp); bset #3,(56,sp); frestore (sp)+
      1: rte`,
      { model, handlers: { 50: "handler" } },
    ).run({ fp0: real(1), fpcr: DZ });
    expect(cpu.exceptions).toMatchObject(Array(times).fill({ vector: 50, pc: CODE + 14 }));
  });
});

inBothTiers("every FPU", (load) => {
  const MODELS = ["mc68020", "mc68030", "mc68040", "mc68060"];

  test.each(MODELS)("the %s carries a pending exception through fsave and frestore", (model) => {
    const cpu = load("fdiv.b #0,fp0; fsave -(sp); fnop; frestore (sp)+; next: fnop", { model });
    cpu.run({ fp0: real(1), fpcr: DZ });
    expect(cpu.exceptions).toMatchObject([{ vector: 50, pc: cpu.at("next"), sp: STACK - 8 }]);
  });

  test.each(MODELS)("the %s carries it through the host's snapshot", (model) => {
    const cpu = load("fdiv.b #0,fp0", { model }).run({ fp0: real(1), fpcr: DZ });
    const { fpu } = cpu.machine.hardware.cpu;
    const saved = fpu.snapshot();
    fpu.reset();
    expect([cpu.run().vectors, fp0(cpu)]).toEqual([[], NAN]);
    fpu.restore(saved);
    expect([cpu.run().vectors, fp0(cpu)]).toEqual([[50], real(1)]);
  });

  test.each(MODELS)("the %s takes BSUN in place of the branch", (model) => {
    const cpu = load("ftst.x fp0; fbogt end; here: fbgt end", { model }).run({ fpcr: BSUN });
    expect(cpu.exceptions).toMatchObject([{ vector: 48, format: 0, pc: cpu.at("here") }]);
    expect(cpu.read("fpsr")).toBe(0x0100_8080);
  });
});

inBothTiers("the 68040", (load) => {
  const run = (source, registers) => load(`${source}; next: fnop; ${SAVE}`, saving("mc68040")).run(registers);
  /** A field of the saved frame, by its distance from the end, as Motorola's package finds it. */
  const field = (cpu, offset, count = 1) => cpu.longs(DATA + 4 + cpu.bytes(DATA + 1, 1)[0] - offset, count);
  const [WBTEMP, STAG, CMDREG1B, FLAGS, FPTEMP, ETEMP] = [76, 40, 36, 28, 24, 12];
  const [E1, E3, T] = [1 << 26, 1 << 25, 1 << 20];

  test("reads the operands of an instruction that it lacks", () => {
    const cpu = run("move.l #7,(a0); fmod.l (a0)+,fp0", { a0: 0x7000, fp0: real(9) });
    expect(cpu.exceptions).toMatchObject([{ vector: 11, format: 2, pc: cpu.at("next") }]);
    expect([tailOf(cpu.exceptions[0]), cpu.read("a0"), cpu.read("fpiar")]).toEqual([
      [0x7000],
      0x7004,
      CODE + 6,
    ]);
    expect([cpu.longs(DATA, 1), field(cpu, CMDREG1B)]).toEqual([[0x4130_0000], [0x4021_0000]]);
    expect(field(cpu, FPTEMP, 6)).toEqual([...image(real(9)), ...image(real(7))]);
  });

  test.each([
    ["fadd.x fp1,fp0", 4, image(DENORMAL)],
    ["fadd.s #0x80000001,fp0", 5, [0xbf80_0000, 0x100, 0]],
  ])("leaves the denormal of %s to software", (source, tag, operand) => {
    const cpu = run(source, { fp0: real(1), fp1: DENORMAL });
    expect(cpu.exceptions).toMatchObject([{ vector: 55, format: 0, pc: cpu.at("next") }]);
    expect([cpu.longs(DATA, 1), field(cpu, STAG)[0] >>> 29, field(cpu, ETEMP, 3)]).toEqual([
      [0x4160_0000],
      tag,
      operand,
    ]);
  });

  test("finishes an instruction whose operand software has normalized", () => {
    const cpu = load(
      `fmul.x fp1,fp0; fnop; bra end
      fix: fsave -(sp); move.b #0xfe,(8,sp); move.b #0x10,(60,sp); move.w #0x7fff,(88,sp); move.b #0x80,(92,sp)
      frestore (sp)+; rte`,
      { model: "mc68040", handlers: { 55: "fix" } },
    ).run({ fp0: real(8), fp1: DENORMAL });
    expect([cpu.vectors, fp0(cpu)]).toEqual([[55], 0x0002_8000_0000_0000_0000n]);
  });

  test("shows software an underflow's result before rounding, whether or not it is enabled", () => {
    const cpu = run("fdiv.b #3,fp0", { fp0: SMALLEST_NORMAL });
    expect([cpu.vectors, fp0(cpu), field(cpu, FLAGS)]).toEqual([[51], SMALLEST_NORMAL, [E3]]);
    expect(field(cpu, WBTEMP, 3)).toEqual([0x7ffe_0000, 0xaaaa_aaaa, 0xaaaa_aaaa]);
    expect(field(cpu, STAG)[0] >> 23).toBe(0b101);
  });

  test.each([
    ["fmove.s fp0,-(a0)", 53, 0x6ffc],
    ["fmove.l fp0,d0", 52, 0],
    ["fmove.p fp0,(a0){#1}", 55, 0x7000],
  ])("leaves %s of a huge number to software at once", (source, vector, address) => {
    const cpu = run(source, { fp0: LARGEST, a0: 0x7000 });
    expect(cpu.exceptions).toMatchObject([{ vector, format: 3, pc: cpu.at("next") }]);
    expect([tailOf(cpu.exceptions[0]), field(cpu, FLAGS), field(cpu, ETEMP, 3)]).toEqual([
      [address],
      [E1 | T],
      image(LARGEST),
    ]);
    expect([cpu.read("d0"), ...cpu.longs(0x6ffc, 2)]).toEqual([0, 0, 0]);
  });

  test("stacks a store's address again when software hands back its exception", () => {
    const cpu = load(
      `fmove.s fp0,(a0); next: fnop; bra end
      fix: fsave -(sp); clr.w (56,sp); fmove.l #${UNFL},fpsr; frestore (sp)+; rte`,
      { model: "mc68040", handlers: { 55: "fix" } },
    ).run({ fp0: DENORMAL, fpcr: UNFL, a0: DATA });
    expect(cpu.exceptions[1]).toMatchObject({ vector: 51, format: 3, pc: cpu.at("next") });
    expect(tailOf(cpu.exceptions[1])).toEqual([DATA]);
  });

  test("can do its package's work, until it is reset", () => {
    const cpu = load("fintrz.s #2.5,fp1; fdiv.x fp1,fp0; fmul.b #1,fp0; fnop", { model: "mc68040" });
    const processor = cpu.machine.hardware.cpu;
    processor.fpu.hasSoftwarePackage = true;
    expect([cpu.run({ fp0: SMALLEST_NORMAL }).vectors, fp0(cpu)]).toEqual([[], DENORMAL]);
    processor.reset();
    expect(processor.fpu.hasSoftwarePackage).toBe(false);
  });
});

inBothTiers("the 68060", (load) => {
  const run = (source, registers) =>
    load(`${source}; next: fnop; ${SAVE}`, saving("mc68060")).run({ a0: 0x7000, ...registers });

  test.each([
    ["fsin.d (a0)+,fp0", 11, 0x7000],
    ["fsin.x -(a0),fp0", 11, 0x6ffc],
    ["fmovecr.x #0,fp0", 11, 0],
    ["fseq -(a0)", 11, 0x6fff],
    ["fdbeq d0,end", 11, 0],
    ["ftrapne", 11, 0],
    ["fadd.p -(a0),fp0", 55, 0x6ffc],
  ])("traps %s without stepping its register", (source, vector, address) => {
    const cpu = run(source);
    expect(cpu.exceptions).toMatchObject([{ vector, format: 2, pc: cpu.at("next") }]);
    expect([tailOf(cpu.exceptions[0]), cpu.read("a0"), cpu.read("fpiar")]).toEqual([[address], 0x7000, CODE]);
  });

  test.each([
    "fadd.x #1.0,fp0",
    "fsin.p #0x000000000000000000000000,fp0",
    "fmovem.x d0,-(sp)",
    "dc.w 0xf23c, 0x9800; dc.l 0, 0",
  ])("has no effective address for %s, even when disabled", (source) => {
    for (const pcr of [0, 2])
      expect(run(source, { pcr }).exceptions).toMatchObject([{ vector: 60, format: 0, pc: CODE }]);
  });

  test.each([
    ["fmul.b #2,fp0", LARGEST, 0, 53, [0x4000_e005, 0x8000_0000, 0]],
    ["fdiv.b #2,fp0", SMALLEST_NORMAL, 0, 51, [0x4000_e003, 0x8000_0000, 0]],
    ["fdiv.b #3,fp0", real(1), INEX2, 49, [0x4000_e001, 0xc000_0000, 0]],
    ["fdiv.s #0,fp0", real(1), DZ, 50, [0x3f80_e002, 0x8000_0000, 0]],
    ["fadd.d #0x0000000000000001,fp0", real(1), 0, 55, [0x3c00_e007, 0x8000_0000, 0x800]],
    ["fadd.b #2,fp0", DENORMAL, 0, 55, [0x4000_e007, 0x8000_0000, 0]],
  ])("leaves the destination of %s alone, and saves the source", (source, before, fpcr, vector, frame) => {
    const cpu = run(source, { fp0: before, fpcr });
    expect(cpu.exceptions).toMatchObject([{ vector, format: 0, pc: cpu.at("next") }]);
    expect([fp0(cpu), cpu.longs(DATA, 3), cpu.read("fpiar")]).toEqual([before, frame, CODE]);
  });

  test.each([
    ["fmove.d fp0,-(a0)", 0x6ff8, 0x6ff8],
    ["fmove.x fp0,-(a0)", 0x6ffc, 0x7000],
  ])("writes nothing for %s of a denormal", (source, address, a0) => {
    const cpu = run(source, { fp0: DENORMAL | 1n });
    expect(cpu.exceptions).toMatchObject([{ vector: 55, format: 3, pc: cpu.at("next") }]);
    expect([tailOf(cpu.exceptions[0]), cpu.read("a0"), cpu.longs(0x6ff4, 3)]).toEqual([
      [address],
      a0,
      [0, 0, 0],
    ]);
  });

  test.each([
    ["mc68060", 2],
    ["mc68lc060", 0],
  ])("the %s with PCR %i stacks both addresses of any instruction", (model, pcr) => {
    for (const source of ["fadd.l (a0)+,fp0", "fmove.l fpsr,(a0)", "fsave (a0)", "fseq (a0)"]) {
      const cpu = load(source, { model }).run({ pcr, a0: DATA });
      expect(cpu.exceptions).toMatchObject([{ vector: 11, format: 4, pc: cpu.at("end") }]);
      expect([tailOf(cpu.exceptions[0]), cpu.read("a0")]).toEqual([[DATA, CODE], DATA]);
    }
  });

  test("works again once the PCR enables it", () => {
    const cpu = load("moveq #0,d0; movec d0,pcr; fintrz.s #1.5,fp0", { model: "mc68060" }).run({ pcr: 2 });
    expect([cpu.vectors, fp0(cpu)]).toEqual([[], real(1)]);
  });
});
