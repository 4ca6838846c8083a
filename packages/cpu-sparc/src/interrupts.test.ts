import { expect, it } from "vitest";
import { CODE, ET, inBothTiers, PS, pil, S } from "../test/rig.ts";

inBothTiers("interrupts (7.3)", (load) => {
  it("takes a level above PIL, and level 15 whatever PIL is", () => {
    const cpu = load("st %g1, [LEVEL]; nop; clr [LEVEL]");
    for (let mask = 0; mask < 16; mask++) {
      for (let level = 0; level < 16; level++) {
        cpu.run({ psr: S | ET | pil(mask), g1: level });
        expect(cpu.trapTypes, `${level} at ${mask}`).toEqual(
          level > mask || level === 15 ? [0x10 + level] : [],
        );
      }
    }
  });

  it("takes none while traps are disabled, not even level 15", () => {
    const cpu = load("st %g1, [LEVEL]; nop").run({ psr: S, g1: 15 });
    expect([cpu.traps, cpu.acknowledged]).toEqual([[], []]);
  });

  it("finishes the current instruction, acknowledges the level and leaves PIL alone", () => {
    const cpu = load("st %g1, [LEVEL]; nop", { entries: { 25: "clr [DONE]" } }).run({
      psr: ET | pil(2),
      g1: 9,
    });
    expect(cpu.state).toMatchObject({ l1: CODE + 4, l2: CODE + 8 });
    expect([cpu.read("psr") & 0xfff, cpu.acknowledged]).toEqual([pil(2) | S | 7, [9]]);
  });

  it.each([
    ["lowers PIL", S | ET | pil(5)],
    ["enables traps", S],
  ])("takes a waiting one straight after the write that %s", (_, psr) => {
    const cpu = load("st %g1, [LEVEL]; nop; wr S | ET | 0x400, %psr; next: nop; nop").run({ psr, g1: 5 });
    expect(cpu.traps).toMatchObject([{ type: 0x15, pc: cpu.at("next") }]);
  });

  it("takes a waiting one straight after rett, keeping both return addresses", () => {
    const cpu = load("st %g1, [LEVEL]; jmp %l1; rett %l2; first: nop; inc %g2");
    cpu.run({ psr: S | PS, g1: 5, l1: cpu.at("first"), l2: cpu.at("end") });
    expect([cpu.traps, cpu.read("g2")]).toEqual([
      [{ type: 0x15, pc: cpu.at("first"), npc: cpu.at("end") }],
      0,
    ]);
  });

  it("lets a higher level into a handler that enables traps", () => {
    const entries = { 19: "b,a nested" };
    const source = "st %g1, [LEVEL]; unimp 0; nested: st %g2, [LEVEL]; wr S | ET | 0x307, %psr; nop";
    const cpu = load(source, { entries }).run({ g1: 3, g2: 4 });
    expect([cpu.acknowledged, cpu.trapTypes]).toEqual([[3, 4], [0x14]]);
  });

  it("lands before any instruction of a loop but an annulled one, and the loop does not notice", () => {
    const source = `
      loop: inc %g1; call leaf; inc %g2; deccc %o0; bne,a loop; inc %g3
            b,a end
      leaf: bn,a leaf; annulled: unimp 0; retl; inc %g4`;
    const cyclesEachTurn = 11;
    const places = Array.from({ length: cyclesEachTurn }, (_, offset) => {
      const cpu = load(source, { interrupts: [{ at: 500 + offset, level: 1 }] }).run({ o0: 100 });
      expect(cpu.state).toMatchObject({ g1: 100, g2: 100, g3: 99, g4: 100 });
      return (cpu.traps[0].pc - CODE) / 4;
    });
    expect(new Set(places)).toEqual(new Set([0, 1, 2, 3, 4, 5, 7, 9, 10]));
  });
});
