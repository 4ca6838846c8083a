import { expect, it } from "vitest";
import { CODE, DATA, EF, ET, inBothTiers, PS, pil, S, TABLE, tt, UNMAPPED, withIcc } from "../../test/rig.ts";

const format3 = (op, op3, rest = 0) => `.word ${(op << 30) | (op3 << 19) | rest}`;
const IMMEDIATE = 1 << 13;
const LDA_IMMEDIATE = format3(3, 0x10, IMMEDIATE | 1);
const CONTROL = EF | pil(15) | S | PS | ET | 0x1f;

inBothTiers("traps (chapter 7)", (load) => {
  // The host takes an illegal instruction's trap; compiled code takes that of `ta`.
  it.each([
    ["unimp 0", tt.illegal],
    ["ta 0x21", 0xa1],
  ])("%s enters its handler as 7.5 says", (instruction, type) => {
    const cpu = load(instruction, { entries: { [type]: "clr [DONE]" } });
    for (const [before, after] of [
      [ET | pil(3) | EF | PS, S | pil(3) | EF | 7],
      [ET | S | 5, S | PS | 4],
    ]) {
      // Entry does not look at WIM.
      cpu.run({ psr: (withIcc("NV") & ~CONTROL) | before, wim: 0xff, o0: 42 });
      const tbr = TABLE + 16 * type;
      expect(cpu.state).toMatchObject({ l1: CODE, l2: CODE + 4, l0: 0, i0: 42, tbr, pc: tbr + 4, icc: "NV" });
      expect(cpu.read("psr") & CONTROL).toBe(after);
    }
  });

  it.each(["unimp 0", "ta 1"])("saves the target as nPC when %s is in a delay slot", (instruction) => {
    for (const transfer of ["ba end", "call end", "jmp %o0"]) {
      const cpu = load(`${transfer}; ${instruction}; inc %g1`);
      cpu.run({ o0: cpu.at("end") });
      expect(cpu.traps).toMatchObject([{ pc: CODE + 4, npc: cpu.at("end") }]);
      expect(cpu.read("g1")).toBe(0);
    }
  });

  it("takes seven bits of the sum as a software trap's number (B.27)", () => {
    const cpu = load("ta 0; ta 127; ta %o0 + 3; ta %o0 + %o1").run({ o0: 0x17f, o1: 0x11 });
    expect(cpu.trapTypes).toEqual([0x80, 0xff, 0x82, 0x90]);
  });

  it("finds every unassigned opcode illegal (appendix F)", () => {
    const arithmetic = [0x09, 0x0d, 0x19, 0x1d, 0x2c, 0x2d, 0x2e, 0x2f, 0x3e, 0x3f];
    const memory = [0x08, 0x0b, 0x0c, 0x0e, 0x18, 0x1b, 0x1c, 0x1e, 0x22, 0x32];
    for (let op3 = 0x28; op3 < 0x30; op3++) memory.push(op3, op3 + 0x10);
    const words = [
      ...[0, 1, 3, 5].map((op2) => `.word ${op2 << 22}`),
      ...arithmetic.map((op3) => format3(2, op3)),
      ...memory.map((op3) => format3(3, op3)),
    ];
    expect(load(words.join("\n"), { model: "leon2" }).run().trapTypes).toEqual(words.map(() => tt.illegal));
  });

  it("ignores the unused bits of an instruction (C.6)", () => {
    const addO0O1ToO2 = (10 << 25) | (8 << 14) | 9;
    const cpu = load(format3(2, 0, addO0O1ToO2 | (0xff << 5))).run({ o0: 1, o1: 2 });
    expect(cpu.read("o2")).toBe(3);
  });

  it("traps on every coprocessor instruction", () => {
    const source = `cba end; cbn,a end; cpop1; cpop2; ld [%o0], %c1; ldd [%o0], %c2; ld [%o0], %csr
      st %c1, [%o0]; std %c2, [%o0]; st %csr, [%o0]; std %cq, [%o0]`;
    expect(load(source).run({ o0: DATA }).trapTypes).toEqual(Array(11).fill(tt.cpDisabled));
  });

  it.each([
    ["privileged", "illegal", LDA_IMMEDIATE, ET],
    ["privileged", "illegal", "wr 31, %psr", ET],
    ["privileged", "illegal", "rett 0", ET],
    ["privileged", "illegal", "ldda [%o0] 10, %l1", ET],
    ["privileged", "fpDisabled", "std %fq, [%o0]", ET],
    ["privileged", "cpDisabled", "std %cq, [%o0]", ET],
    ["privileged", "notAligned", "sta %g0, [%o0] 10", ET],
    ["illegal", "notAligned", LDA_IMMEDIATE, S | ET],
    ["illegal", "notAligned", "ldd [%o0], %l1", S | ET],
    ["illegal", "notAligned", "rett 1", S | ET],
    ["fpDisabled", "notAligned", "ld [%o0], %f0", S | ET],
    ["fpDisabled", "notAligned", "std %f0, [%o0]", S | ET],
    ["fpDisabled", "fpException", "faddq %f0, %f4, %f8", S | ET],
    ["cpDisabled", "notAligned", "ld [%o0], %c0", S | ET],
    ["notAligned", "fpException", "std %fq, [%o0]", EF | S | ET],
    ["notAligned", "dataAccess", "ld [%o0], %l0", S | ET],
    ["notAligned", "dataAccess", "swap [%o0], %l0", S | ET],
    ["fpException", "dataAccess", "std %fq, [%o0 - 1]", EF | S | ET],
  ])("puts %s before %s in %s (table 7-1)", (winner, _loser, instruction, psr) => {
    expect(load(instruction).run({ psr, o0: UNMAPPED + 1 }).trapTypes).toEqual([tt[winner]]);
  });

  it.each([
    [S | PS | 7, S | PS | ET],
    [S | pil(9) | 2, pil(9) | ET | 3],
  ])("restores S, ET and the window in rett (B.26)", (before, after) => {
    const cpu = load("jmp %l1; rett %l2; inc 4, %g1; first: inc %g1; inc 8, %g1; second: inc 2, %g1");
    cpu.run({ psr: before, l1: cpu.at("first"), l2: cpu.at("second") });
    expect([cpu.read("g1"), cpu.read("psr") & CONTROL]).toEqual([3, after]);
  });

  it("runs the instruction again if the handler returns to it", () => {
    const entries = { [tt.notAligned]: "inc %i0; inc %g1; jmp %l1; rett %l2" };
    const cpu = load("ba end; ld [%o0], %o1; inc 16, %g1", { entries }).patch(DATA + 4, ".word 9");
    expect(cpu.run({ o0: DATA + 1 }).state).toMatchObject({ o1: 9, g1: 3 });
  });

  it.each(["unimp 0", "ta 3"])("sends %s to the first entry under single-vector trapping", (instruction) => {
    const source = `wr %g1, %asr17; ${instruction}`;
    const entries = { 0: "rd %tbr, %g2; jmp %l2; rett %l2 + 4" };
    const type = instruction === "ta 3" ? 0x83 : tt.illegal;
    const leon3 = load(source, { entries }).run({ g1: 1 << 13 });
    expect([leon3.traps, leon3.read("g2")]).toEqual([[], TABLE + 16 * type]);
    expect(leon3.run({ g1: 0 }).trapTypes).toEqual([type]);
    expect(load(source, { entries, model: "leon2" }).run({ g1: 1 << 13 }).trapTypes).toEqual([type]);
  });

  it("uses the table that TBR names", () => {
    const cpu = load("wr %g1, %tbr; ta 1")
      .patch(DATA + 0x810, "mov 1, %g2; clr [DONE]")
      .run({ g1: DATA });
    expect([cpu.traps, cpu.read("g2")]).toEqual([[], 1]);
  });

  it("remembers the last fault, but not a service", () => {
    const cpu = load("nop; sth %g0, [%o0]; ta 1").run({ o0: UNMAPPED });
    expect(cpu.machine.cpu.lastFault).toMatchObject({
      name: "data_access_exception",
      pc: CODE + 4,
      detail: expect.stringContaining("write at 0x20000000"),
      registers: { o0: UNMAPPED },
    });
  });
});
