import { expect, it } from "vitest";
import { CLASSIC_MODELS, EVERY_CORE } from "../../test/manual.ts";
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
  USER_STACK,
  Vector,
} from "../../test/rig.ts";

inBothTiers("system control", (load) => {
  it.each([
    ["mc68000", 0xa71f],
    ["mc68010", 0xa71f],
    ["cpu32", 0xe71f],
    ["mc68020", 0xf71f],
    ["mc68030", 0xf71f],
    ["mc68040", 0xf71f],
    ["mc68060", 0xb71f],
    ["coldfire", 0xb71f],
  ])("keeps only the bits of the status register that the %s has", (model, bits) => {
    const cpu = load("move.w #0xffff,sr; illegal", { model }).run({
      ...(bits === 0xf71f && { msp: MASTER_STACK }),
    });
    expect(cpu.exceptions[0].sr).toBe(bits);
  });

  it("works on the flags alone through the CCR", () => {
    const source = "move.w #0xffea,ccr; move ccr,d0; ori #0xf1,ccr; move ccr,d1; andi #0x13,ccr; eori #6,ccr";
    const cpu = load(source).run({ sr: mask(3), d0: 0xffff_ffff });
    expect(cpu.state).toMatchObject({ d0: 0xffff_000a, d1: 0x1b, sr: mask(3) | ccr("XZC") });
  });

  it("switches among three stacks as S and M change", () => {
    const source = "move.l sp,a0; ori #M,sr; move.l sp,a1; movec isp,a3; eori #S,sr; move.l sp,a2";
    const cpu = load(source).run({ usp: USER_STACK, msp: MASTER_STACK });
    expect(cpu.state).toMatchObject({ a0: STACK, a1: MASTER_STACK, a2: USER_STACK, a3: STACK, sr: M });
  });

  it("writes the active stack pointer through movec", () => {
    const cpu = load("movec a0,isp; move.l sp,a1; movec a2,msp; ori #M,sr").run({ a0: DATA, a2: DATA + 8 });
    expect(cpu.state).toMatchObject({ a1: DATA, a7: DATA + 8 });
  });

  it("steps the old stack pointer when the status register comes from the stack", () => {
    const cpu = load("clr.w -(sp); move.w (sp)+,sr").run({ usp: USER_STACK });
    expect([cpu.read("sp"), cpu.read("isp")]).toEqual([USER_STACK, STACK]);
  });

  it.each(CLASSIC_MODELS)("reaches the user's stack pointer on the %s", (model) => {
    const cpu = load("move.l a0,usp; move.l usp,a1; andi #0,sr", { model }).run({ a0: USER_STACK });
    expect(cpu.state).toMatchObject({ a1: USER_STACK, a7: USER_STACK });
  });

  it("has one stack on ColdFire, until the MCF5282's CACR enables a second", () => {
    expect(load("move.w #0,sr", { model: "coldfire" }).run().read("sp")).toBe(STACK);
    const cpu = load("movec d0,cacr; move.l a0,usp; move.w #0,sr", { model: "mcf5282" });
    expect(cpu.run({ d0: 0x10, a0: USER_STACK }).read("sp")).toBe(USER_STACK);
    expect(load("move.w #0,sr", { model: "mcf5282" }).run().read("sp")).toBe(STACK);
  });

  it.each(EVERY_CORE)("lets a user read the status register only on the 68000 (%s)", (model) => {
    const cpu = load("move.w sr,d0", { model }).run({ sr: 0 });
    expect(cpu.vectors).toEqual(model === "mc68000" ? [] : [Vector.privilege]);
  });

  const COMMON = "sfc dfc usp vbr";
  const TRANSLATION = "tc itt0 itt1 dtt0 dtt1 urp srp";
  const ALL = `${COMMON} cacr caar msp isp ${TRANSLATION} mmusr buscr pcr #0x809`.split(" ");

  it.each([
    ["mc68010", COMMON],
    ["cpu32", COMMON],
    ["mc68020", `${COMMON} cacr caar msp isp`],
    ["mc68030", `${COMMON} cacr caar msp isp`],
    ["mc68040", `${COMMON} cacr msp isp ${TRANSLATION} mmusr`],
    ["mc68060", `${COMMON} cacr ${TRANSLATION} buscr pcr`],
  ])("has the %s's control registers and no others", (model, names) => {
    for (const direction of ["@,d0", "d0,@"]) {
      const vectors = ALL.map(
        (name) => load(`movec ${direction.replace("@", name)}`, { model }).run().vectors,
      );
      expect(vectors).toEqual(ALL.map((name) => (names.split(" ").includes(name) ? [] : [Vector.illegal])));
    }
  });

  it.each([
    ["mc68010", "sfc", 7],
    ["mc68020", "dfc", 7],
    ["mc68020", "cacr", 3],
    ["mc68030", "cacr", 0x3313],
    ["mc68040", "cacr", 0x8000_8000],
    ["mc68040", "dtt0", 0xffff_e364],
  ])("keeps the bits that the %s's %s has", (model, name, d1) => {
    expect(load(`movec d0,${name}; movec ${name},d1`, { model }).run({ d0: 0xffff_ffff }).read("d1")).toBe(
      d1,
    );
  });

  it("names the 68060 in its PCR", () => {
    const identity = (model) => load("movec pcr,d0", { model }).run().read("d0") >>> 16;
    expect([identity("mc68060"), identity("mc68lc060")]).toEqual([0x430, 0x431]);
  });

  it("keeps the 68030's MMU registers", () => {
    const cpu = load("pmove (a0),crp; pmove crp,(8,a0); pflusha30", { model: "mc68030" }).patch(
      DATA,
      "dc.l 0x80000002, 0x1230",
    );
    expect(cpu.run({ a0: DATA }).longs(DATA + 8, 2)).toEqual([0x8000_0002, 0x1230]);
  });

  it("moves between spaces with moves, which extends only into an address register", () => {
    const cpu = load("moves.w d0,(a0)+; moves.b -(a0),d1; moves.w DATA,a1", { model: "mc68010" });
    cpu.run({ d0: 0x8081, d1: 0x1111, a0: DATA, sr: S | ccr("Z") });
    expect(cpu.state).toMatchObject({ d1: 0x1181, a0: DATA + 1, a1: 0xffff_8081, flags: "Z" });
  });

  it("resets the devices but not the processor with reset", () => {
    const cpu = load("reset").run({ d0: 5, vbr: 0, sr: S | ccr("C") });
    expect([cpu.deviceResets, cpu.read("d0"), cpu.read("sr")]).toEqual([1, 5, S | ccr("C")]);
  });

  it.each(EVERY_CORE)("starts the %s from the first two vectors after a reset", (model) => {
    const cpu = load("clr.l RESET; bra .; restart: lea (.,pc),a0", { model }).patch(0, "dc.l DATA, restart");
    const controls = {
      ...(model !== "mc68000" && { vbr: 0x10_0000 }),
      ...(/0[2-6]0|fire/.test(model) && { cacr: 0x8000_0001 }),
    };
    cpu.run({ ...controls, sr: S | M });
    expect([cpu.read("sp"), cpu.read("a0"), cpu.read("sr") & 0xff00]).toEqual([
      DATA,
      cpu.at("restart"),
      S | mask(7),
    ]);
    for (const name of Object.keys(controls)) expect(cpu.read(name)).toBe(0);
  });

  it("takes an illegal instruction for a breakpoint that nothing acknowledges", () => {
    expect(load("bkpt #3").run().exceptions).toMatchObject([{ vector: Vector.illegal, pc: CODE }]);
  });
});
