import { expect, it } from "vitest";
import { CODE, inBothTiers, Rig, TABLE } from "../test/rig.ts";

inBothTiers("a store into code", (load) => {
  it("changes the very next instruction", () => {
    const cpu = load("ld [%o0 + 16], %g2; st %g2, [%o0 + 8]; mov 1, %g1; b,a end; mov 2, %g1");
    expect(cpu.run({ o0: CODE }).read("g1")).toBe(2);
  });

  it.each([
    ["stb %g2, [%o0 + 3]", 7],
    ["sth %g2, [%o0 + 2]", 0x2007],
    ["st %g2, [%o0]", 0x8200_6007],
    ["swap [%o0], %g2", 0x8200_6007],
    ["std %g2, [%o0]", 0x8200_6007],
    ["st %f2, [%o0]", 0x8200_6007],
    ["ld [%o0], %g4; casa [%o0] 10, %g4, %g2", 0x8200_6007],
  ])("by %s changes a routine that has already run", (store, value) => {
    const cpu = load(`
      call routine; clr %g1; ${store}; call routine; clr %g1; b,a end
      .align 8; routine: add %g1, 1, %g1; nop; retl; nop`);
    expect(cpu.run({ o0: cpu.at("routine"), g2: value, f2: value, g3: 0x0100_0000 }).read("g1")).toBe(7);
  });

  it("changes the target of the branch in whose delay slot it is", () => {
    const cpu = load("ba 1f; stb %g2, [%o0 + 15]; nop; 1: mov 1, %g1");
    expect(cpu.run({ o0: CODE, g2: 7 }).read("g1")).toBe(7);
  });

  it("changes an entry of the trap table between two traps", () => {
    const source = `
      ta 1; ldd [%o1], %l0; ldd [%o1 + 8], %l2; std %l0, [%o0]; std %l2, [%o0 + 8]; ta 1; b,a end
      .align 8; entry: inc %g1; jmp %l2; rett %l2 + 4; nop`;
    const cpu = load(source);
    cpu.run({ o0: TABLE + 0x810, o1: cpu.at("entry") });
    expect([cpu.trapTypes, cpu.read("g1")]).toEqual([[0x81], 1]);
  });

  it("by the host takes effect too", () => {
    const cpu = load("mov 1, %g1").run();
    expect(cpu.patch(CODE, "mov 2, %g1").run().read("g1")).toBe(2);
  });

  it("gives work to the delay slot of a loop that only waited", () => {
    const cpu = load("ba .; nop", { interrupts: [{ at: 100, level: 1 }] });
    cpu.machine.run({ for: { cycles: 50 } });
    expect(cpu.patch(CODE + 4, "clr [DONE]").machine.run({ for: { cycles: 500 } })).toEqual({
      kind: "paused",
    });
  });
});

it.each(["interpreter", "compiler", "auto"])("a hot loop and its callee patch themselves (%s)", (tier) => {
  // Every 1024th turn raises the immediates of two additions by one.
  const source = `
    loop:  call leaf; nop
    own:   inc 0, %g1
           inc %l0; btst 1023, %l0; bne 1f; srl %l0, 10, %l1
           stb %l1, [%o0 + 3]; stb %l1, [%o1 + 7]
    1:     cmp %l1, 4; bne loop; nop; b,a end
    leaf:  retl; inc 0, %g2`;
  const cpu = new Rig(source, tier);
  cpu.run({ o0: cpu.at("own"), o1: cpu.at("leaf") });
  expect(cpu.state).toMatchObject({ g1: 1024 * (1 + 2 + 3), g2: 1024 * (1 + 2 + 3) });
  const { instructions, interpreted } = cpu.machine.statistics;
  expect(interpreted < instructions / 2).toBe(tier !== "interpreter");
});
