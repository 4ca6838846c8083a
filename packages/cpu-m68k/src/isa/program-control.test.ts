import { expect, it } from "vitest";
import { conditions, edgePairs, inRegister, SIZES, sum } from "../../test/manual.ts";
import { CODE, ccr, inBothTiers, S, STACK, Vector } from "../../test/rig.ts";

const NAMES = Object.keys(conditions(0));

inBothTiers("program control", (load) => {
  it.each(NAMES)("tests %s alike in Scc, DBcc, Bcc and TRAPcc", (name) => {
    const branch = { t: "bra", f: "lea" }[name] ?? `b${name}`;
    const cpu = load(
      `s${name} d0; db${name} d1,1f; 1: ${name === "f" ? "" : `${branch} 2f`}; addq #1,a0; 2: trap${name}`,
    );
    for (let flags = 0; flags < 16; flags++) {
      const holds = conditions(flags)[name];
      cpu.run({ d0: 0x1255, d1: 5, a0: 0, sr: S | flags });
      expect(cpu.state).toMatchObject({ d0: holds ? 0x12ff : 0x1200, d1: holds ? 5 : 4, a0: holds ? 0 : 1 });
      expect(cpu.vectors).toEqual(holds ? [Vector.trapcc] : []);
    }
  });

  // Compiled code works a condition out from the operands, with no flags in between.
  it.each(SIZES.flatMap((size) => ["cmp", "sub", "add"].map((name) => [name, ...size])))(
    "tests every condition straight after %s.%s",
    (name, size, bits) => {
      const cpu = load(NAMES.map((test) => `move.l d1,d2; ${name}.${size} d0,d2; s${test} (a0)+`).join("\n"));
      for (const [a, b] of edgePairs(bits)) {
        const { N, Z, V, C } = sum(bits, a, name === "add" ? 1 : -1, b);
        cpu.run({ d1: inRegister(a, bits), d0: inRegister(b, bits), a0: STACK });
        expect(cpu.bytes(STACK, 16).map(Boolean)).toEqual(
          Object.values(conditions(8 * N + 4 * Z + 2 * V + C)),
        );
      }
    },
  );

  it("counts only the low word in DBcc, down to -1", () => {
    const cpu = load("1: addq.l #1,d1; dbra d0,1b").run({ d0: 0x7_0003 });
    expect(cpu.state).toMatchObject({ d0: 0x7_ffff, d1: 4 });
  });

  it.each(["bsr.s", "bsr.w", "bsr.l", "jsr"])("%s pushes the address after itself", (call) => {
    const cpu = load(`bra start; callee: move.l (sp),d0; rts; start: ${call} callee; back: nop`).run();
    expect(cpu.state).toMatchObject({ d0: cpu.at("back"), a7: STACK });
  });

  it("jumps through the stack pointer before it pushes", () => {
    const cpu = load("jsr (sp)").patch(STACK, "moveq #1,d0; rts");
    expect(cpu.run().read("d0")).toBe(1);
  });

  it("takes arguments off the stack with rtd, and only the flags with rtr", () => {
    expect(load("pea end; rtd #-6").run().read("sp")).toBe(STACK - 6);
    expect(load("pea end; move.w #0xdff5,-(sp); rtr").run().state).toMatchObject({ sr: S | 0x15, a7: STACK });
  });

  it("takes 0xff for a short displacement on the 68000, which is odd", () => {
    expect(load("bra.l end", { model: "mc68000" }).run().vectors).toEqual([Vector.addressError]);
  });

  it.each([
    ["trapv", 2],
    ["trapvs.w #1", 4],
    ["trapvs.l #1", 6],
  ])("%s traps after itself", (source, length) => {
    const cpu = load(source);
    expect(cpu.run().vectors).toEqual([]);
    expect(cpu.run({ sr: S | ccr("V") }).exceptions).toMatchObject([
      { vector: Vector.trapcc, pc: CODE + length },
    ]);
  });
});

inBothTiers("bounds", (load) => {
  it.each(SIZES.slice(1))(
    "chk.%s traps outside 0 to the bound, and says in N on which side",
    (size, bits) => {
      const cpu = load(`chk.${size} #10,d0`);
      const side = (value, flags) =>
        cpu
          .run({ d0: inRegister(value, bits), sr: S | ccr(flags) })
          .exceptions.map(({ vector, sr }) => [vector, sr & ccr("N")]);
      expect([side(0, ""), side(10, "")]).toEqual([[], []]);
      expect([side(11, "N"), side(-1, "")]).toEqual([[[Vector.chk, 0]], [[Vector.chk, ccr("N")]]]);
    },
  );

  const RANGES = [
    [10, 20, { 9: "C", 10: "Z", 15: "", 20: "Z", 21: "C", "-1": "C" }],
    [-5, 5, { "-6": "C", "-5": "Z", 0: "", 5: "Z", 6: "C" }],
    // Unsigned, this reaches nearly to the top.
    [10, -10, { 9: "C", 100: "", "-11": "", "-10": "Z", "-9": "C" }],
    [7, 7, { 6: "C", 7: "Z", 8: "C" }],
  ];

  it.each(SIZES)("cmp2.%s and chk2 take signed and unsigned bounds", (size, bits) => {
    for (const [lower, upper, answers] of RANGES) {
      const [compare, check] = ["cmp2", "chk2"].map((name) =>
        load(`${name}.${size} bounds,d0; bra end; bounds: dc.${size} ${lower}, ${upper}`),
      );
      for (const [value, flags] of Object.entries(answers)) {
        const registers = { d0: inRegister(Number(value), bits), sr: S | ccr("XZC") };
        expect([value, compare.run(registers).flags.replace(/[NV]/g, "")]).toEqual([value, `X${flags}`]);
        expect(check.run(registers).vectors).toEqual(flags === "C" ? [Vector.chk] : []);
      }
    }
  });

  it("extends the bounds to compare all of an address register", () => {
    const cpu = load("cmp2.b bounds,a0; bra end; bounds: dc.b -5, 5");
    const flags = [0xffff_fffb, 0xfb, 0x100, 0].map((a0) => cpu.run({ a0 }).flags.replace(/[NV]/g, ""));
    expect(flags).toEqual(["Z", "C", "C", ""]);
  });
});
