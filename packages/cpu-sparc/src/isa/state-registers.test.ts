import { expect, it } from "vitest";
import { EF, ET, inBothTiers, PS, pil, S, TABLE, tt } from "../../test/rig.ts";

inBothTiers("state registers (B.28, B.29)", (load) => {
  it("writes the exclusive or of the operands", () => {
    const cpu = load("wr %o0, %o1, %y; wr %o0, 0x0f, %wim; rd %y, %l0; rd %wim, %l1").run({
      o0: 0x3c,
      o1: -1,
    });
    expect(cpu.state).toMatchObject({ l0: 0xffff_ffc3, l1: 0x33 });
  });

  it.each([
    ["erc32", 0x11],
    ["leon2", 0x00],
    ["leon3", 0xf3],
  ])("keeps %s's impl and ver, and 0 in EC and the reserved bits", (model, identity) => {
    const cpu = load("wr %g1, %psr; rd %psr, %g2", { model });
    const settable = 0xf0_0000 | EF | pil(15) | S | PS | ET | 7;
    expect(cpu.run({ g1: ~0x18 }).read("g2")).toBe(identity * 2 ** 24 + settable);
    expect(cpu.run({ g1: S }).read("g2")).toBe(identity * 2 ** 24 + S);
  });

  it("branches on condition codes that were written to the PSR", () => {
    const cpu = load("cmp %g0, 1; wr %g1, %psr; nop; nop; nop; be,a end; mov 1, %g2");
    expect(cpu.run({ g1: (1 << 22) | S }).read("g2")).toBe(1);
  });

  it("writes only the base in TBR, keeping the last trap's type", () => {
    const cpu = load("ta 5; rd %tbr, %g1; wr -1, %tbr; rd %tbr, %g2").run();
    expect(cpu.state).toMatchObject({ g1: TABLE + 0x850, g2: 0xffff_f850 });
  });

  it.each(["psr", "wim", "tbr"])("keeps a user from reading or writing %s", (name) => {
    const cpu = load(`rd %${name}, %g1; wr 0x80, %${name}`).run({ psr: ET, g1: 7 });
    expect(cpu.trapTypes).toEqual([tt.privileged, tt.privileged]);
    expect([cpu.read("g1"), cpu.read("psr") & S, cpu.read("wim")]).toEqual([7, 0, 0]);
  });

  it("lets a user read and write Y", () => {
    expect(load("wr 9, %y; rd %y, %g1").run({ psr: ET }).read("g1")).toBe(9);
  });

  it("takes every ancillary register for Y in version 7", () => {
    const cpu = load("wr 9, %asr17; rd %asr3, %g1", { model: "erc32" }).run();
    expect(cpu.state).toMatchObject({ y: 9, g1: 9 });
  });

  it.each(["leon2", "leon3"])("reads 0 from an ancillary register that %s lacks", (model) => {
    const cpu = load("wr 9, %asr30; rd %asr30, %g1", { model }).run({ g1: 1, y: 2 });
    expect(cpu.state).toMatchObject({ y: 2, g1: 0 });
  });

  it("describes a LEON3 in %asr17", () => {
    const fields = (features) => {
      const asr17 = load("rd %asr17, %g1", { features }).run().read("g1");
      const [index, casa, fpu, v8] = [asr17 >>> 28, (asr17 >> 26) & 1, (asr17 >> 10) & 3, (asr17 >> 8) & 1];
      return { index, casa, fpu, v8, windows: (asr17 & 31) + 1 };
    };
    expect(fields({})).toEqual({ index: 0, casa: 1, fpu: 1, v8: 1, windows: 8 });
    const least = { hasFpu: false, hasCompareAndSwap: false, registerWindows: 32 };
    expect(fields(least)).toEqual({ index: 0, casa: 0, fpu: 0, v8: 1, windows: 32 });
  });

  it("lets the supervisor change only the two control bits of %asr17", () => {
    const cpu = load("rd %asr17, %g1; wr -1, %asr17; rd %asr17, %g2").run();
    expect(cpu.read("g1") ^ cpu.read("g2")).toBe(0x6000);
    expect(load("wr -1, %asr17; wr 0, %asr19").run({ psr: ET }).trapTypes).toEqual([
      tt.privileged,
      tt.privileged,
    ]);
  });

  it("counts cycles in %asr22 and %asr23, past 32 bits", () => {
    const interrupts = [{ at: 2 ** 32 + 1000, level: 1 }];
    const cpu = load("wr 0, %asr19; rd %asr22, %g1; rd %asr23, %g2; nop; nop; rd %asr23, %g3", {
      interrupts,
    });
    cpu.write({ psr: S | ET | pil(1) }).machine.run();
    expect(cpu.state).toMatchObject({ g1: 1, g2: 1002, g3: 1005 });
  });
});
