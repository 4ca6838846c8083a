import { expect, it } from "vitest";
import { ccr, DATA, inBothTiers, mask, S, STACK, Vector } from "../../test/rig.ts";

inBothTiers("the CPU32's own instructions", (load) => {
  // The first two are the examples of the CPU32 manual's section 4.6.
  it.each([
    ["tblu.w", 1669, 1679, 0x80, 0xaaaa_0000 + 1674, ""],
    ["tblu.w", 1311, 1966, 0x8e, 0xaaaa_0000 + 1674, ""],
    ["tblu.b", 80, 64, 0xd0, 0xaaaa_0100 + 67, ""],
    ["tblu.b", 0, 1, 0x7f, 0xaaaa_0100, "Z"],
    ["tblu.b", 0, 1, 0x80, 0xaaaa_0101, ""],
    ["tblu.b", 0, 0xf0, 0xc0, 0xaaaa_01b4, "N"],
    ["tbls.b", 0, -16, 0xc0, 0xaaaa_01f4, "N"],
    ["tbls.b", 0, -1, 0x80, 0xaaaa_01ff, "N"],
    ["tbls.l", -0x7000_0000, 0x7000_0000, 0xc0, 0x3800_0000, ""],
    ["tblun.b", 0x10, 0x13, 0x80, 0x1180, ""],
    ["tblsn.b", -2, -1, 0x40, 0xffff_fe40, "N"],
    ["tblsn.w", 0x100, 0x200, 0x01, 0x1_0100, ""],
  ])("%s between %i and %i at %i/256", (name, first, second, fraction, d0, flags) => {
    const table = load(`${name} DATA,d0`, { model: "cpu32" }).patch(
      DATA,
      `dc.${name.at(-1)} 99, ${first}, ${second}`,
    );
    const registers = load(`${name} d1:d2,d0`, { model: "cpu32" });
    for (const cpu of [table, registers]) {
      cpu.run({ d0: 0xaaaa_0100 + fraction, d1: first >>> 0, d2: second >>> 0, sr: S | ccr("XVC") });
      expect(cpu.state).toMatchObject({ d0, flags: `X${flags}` });
    }
  });

  it("overflows when an unrounded long result has more than 24 whole bits", () => {
    const cpu = load("tblsn.l d1:d1,d0", { model: "cpu32" });
    expect([0x7f_ffff, 0x80_0000].map((d1) => cpu.run({ d1 }).flags.includes("V"))).toEqual([false, true]);
  });

  it.each(["cpu32", "mc68060"])("waits in lpstop for an interrupt above the new mask on %s", (model) => {
    const interrupts = [
      { at: 500, level: 3 },
      { at: 900, level: 4 },
    ];
    const cpu = load("lpstop #0x2315; next: nop", { model, interrupts }).run({ sr: S | mask(7) });
    expect(cpu.exceptions).toMatchObject([{ vector: Vector.autovector + 4, pc: cpu.at("next"), sr: 0x2315 }]);
  });

  it("refuses an lpstop that would leave supervisor mode", () => {
    expect(load("lpstop #0", { model: "cpu32" }).run().vectors).toEqual([Vector.privilege]);
  });
});

inBothTiers("ColdFire's own instructions", (load) => {
  it.each([
    ["mcf5282", "bitrev d0", 0x8000_00f2, 0x4f00_0001, "XVC"],
    ["mcf5282", "byterev d0", 0x1122_3344, 0x4433_2211, "XVC"],
    ["mcf5282", "ff1 d0", 0x0001_0000, 15, "X"],
    ["mcf5282", "ff1 d0", 0x8000_0000, 0, "XN"],
    ["mcf5282", "ff1 d0", 0, 32, "XZ"],
    ["mcf5407", "mvs.b d0,d0", 0x1234_5680, 0xffff_ff80, "XN"],
    ["mcf5407", "mvs.w d0,d0", 0x1234_0000, 0, "XZ"],
    ["mcf5407", "mvz.b d0,d0", 0x1234_5680, 0x80, "X"],
    ["mcf5407", "movea.l d0,a0; mvz.b a0,d0", 0x1234_5680, 0x80, "X"],
    ["mcf5407", "mvz.w #0x8000,d0", 0xffff_ffff, 0x8000, "X"],
    ["mcf5407", "mov3q #-1,d0", 0, 0xffff_ffff, "XN"],
    ["mcf5407", "mov3q #7,d0", 0xffff_ffff, 7, "X"],
    ["mcf5407", "sats d0", 0x8000_0005, 0x7fff_ffff, "X"],
    ["mcf5407", "sats d0", 5, 0x8000_0000, "XN"],
    ["mcf5407", "tst.l d0; sats d0", 5, 5, "X"],
    ["mcf5407", "cmpi.b #0x80,d0", 0x1280, 0x1280, "XZ"],
    ["coldfire", "tpf.l #0x70017002; tpf.w #0x7003; tpf", 9, 9, "XVC"],
  ])("on %s, %s of %i", (model, source, d0, result, flags) => {
    const cpu = load(source, { model }).run({ d0, sr: S | ccr("XVC") });
    expect([cpu.read("d0"), cpu.flags, cpu.vectors]).toEqual([result, flags, []]);
  });

  it("pushes the status register as a long word and loads another in strldsr", () => {
    const cpu = load("strldsr #0x2504", { model: "mcf5282" }).run({ sr: S | ccr("X") });
    expect([cpu.read("sr"), cpu.read("sp"), ...cpu.longs(STACK - 4, 1)]).toEqual([0x2504, STACK - 4, 0x2010]);
  });

  it.each(["(0,a0,d0.w)", "(0,a0,d0.l*8)", "(0.w,a0,d0.l)"])("takes an address error for %s", (operand) => {
    expect(load(`tst.l ${operand}`, { model: "coldfire" }).run({ a0: DATA }).vectors).toEqual([
      Vector.addressError,
    ]);
  });
});
