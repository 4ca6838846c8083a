import { expect, it } from "vitest";
import { CODE, inBothTiers, tt, UNMAPPED, withIcc } from "../../test/rig.ts";

/** B.22: the relations for which each branch is taken: equal, less, greater, unordered. */
const FLOAT_BRANCHES = {
  ...{ fba: "ELGU", fbn: "", fbu: "U", fbg: "G", fbug: "GU", fbl: "L", fbul: "LU", fblg: "LG" },
  ...{ fbne: "LGU", fbe: "E", fbue: "EU", fbge: "EG", fbuge: "EGU", fble: "EL", fbule: "ELU", fbo: "ELG" },
};

inBothTiers("control transfers", (load) => {
  // Z is set and fcc says equal. %g1 gets 1 from the delay slot and 2 from falling through.
  it.each([
    ...[
      ["a", 1],
      ["a,a", 0],
      ["n", 3],
      ["n,a", 2],
      ["e", 1],
      ["e,a", 1],
      ["ne", 3],
      ["ne,a", 2],
    ].flatMap(([suffix, ran]) => [
      [`b${suffix}`, ran],
      [`fb${suffix}`, ran],
    ]),
  ])("%s runs or annuls its delay slot (B.21)", (branch, ran) => {
    const cpu = load(`${branch} end; or %g1, 1, %g1; or %g1, 2, %g1`).run({ psr: withIcc("Z") });
    expect(cpu.read("g1")).toBe(ran);
  });

  it.each(Object.entries(FLOAT_BRANCHES))("%s is taken for %s", (branch, relations) => {
    const cpu = load(`${branch} end; mov 1, %g1; clr %g1`);
    expect([..."ELGU"].filter((_, fcc) => cpu.run({ fsr: fcc << 10 }).read("g1")).join("")).toBe(relations);
  });

  it("decides a branch before its delay slot changes the codes", () => {
    const cpu = load("1: inc %g1; bne 1b; deccc %o0").run({ psr: withIcc(""), o0: 3 });
    expect(cpu.read("g1")).toBe(4);
  });

  it("takes no trap from an annulled instruction", () => {
    expect(load("bn,a end; unimp 0; ba,a end; ld [%g0 + 1], %g1").run().traps).toEqual([]);
  });

  it("lets the same instruction be a delay slot and a target", () => {
    expect(load("ba 1f; 1: inc %g1; inc 16, %g1").run().read("g1")).toBe(18);
  });

  it("writes the address of a call to %o7 before the delay slot (B.24)", () => {
    const cpu = load("nop; call leaf; mov %o7, %g1; b,a end; leaf: retl; mov 5, %g2").run();
    expect(cpu.state).toMatchObject({ g1: CODE + 4, o7: CODE + 4, g2: 5 });
  });

  it("returns to wherever the callee says, not to where it was called from", () => {
    const cpu = load("call leaf; nop; inc %g1; inc 2, %g1; b,a end; leaf: inc 4, %o7; retl; nop").run();
    expect(cpu.read("g1")).toBe(2);
  });

  it("reads the target of jmpl before it writes the link, or the delay slot runs (B.25)", () => {
    const cpu = load("set end - 8, %o0; here: jmpl %o0 + 8, %o0; add %o0, 0, %o1; inc %g1").run();
    expect(cpu.state).toMatchObject({ o0: cpu.at("here"), o1: cpu.at("here"), g1: 0 });
  });

  it.each([1, 2, 3])("traps at a jmpl whose target is off by %i, without writing the link", (offset) => {
    const cpu = load(`jmpl %o0 + ${offset}, %o1`).run({ o0: CODE, o1: 7 });
    expect([cpu.traps, cpu.read("o1")]).toEqual([[{ type: tt.notAligned, pc: CODE, npc: CODE + 4 }], 7]);
  });

  it("runs the delay slot of a jump to nowhere, and then traps on the fetch", () => {
    const cpu = load("call UNMAPPED; inc %g1").run();
    expect(cpu.traps).toEqual([{ type: tt.instructionAccess, pc: UNMAPPED, npc: UNMAPPED + 4 }]);
    expect(cpu.read("g1")).toBe(1);
  });

  it("calls across the whole address space", () => {
    const cpu = load("call 0xc0003000; nop").run();
    expect(cpu.traps).toMatchObject([{ pc: 0xc000_3000 }]);
  });

  // Chapter 5's couples of delayed transfers. Each number is a place that ran: 1 and 2 follow the couple,
  // 3 and 4 are at the first target, 5 and 6 at the second.
  const TAKEN = ["ba", "be", "be,a", "call"];
  it.each([
    ...TAKEN.flatMap((first) => TAKEN.map((second) => [`${first} one; ${second} two`, [3, 5, 6]])),
    ["jmp %o0; jmp %o1", [3, 5, 6]],
    ["jmp %o0; ba two", [3, 5, 6]],
    ["call one; jmp %o1", [3, 5, 6]],
    ["ba one; bne two", [3, 4]],
    ["jmp %o0; bne two", [3, 4]],
    ["ba one; bne,a two", [4]],
    ["jmp %o0; bne,a two", [4]],
    ["ba one; ba,a two", [5, 6]],
    ["jmp %o0; ba,a two", [5, 6]],
    ["ba,a one; ba two", [3, 4]],
    ["bne one; ba two", [1, 5, 6]],
    ["bne,a one; ba two", [1, 2]],
  ])("runs the couple %s", (couple, places) => {
    const place = (number) => `or %g1, ${1 << number}, %g1`;
    const cpu = load(`
      ${couple}; ${place(1)}; ${place(2)}; b,a end
      one: ${place(3)}; ${place(4)}; b,a end
      two: ${place(5)}; ${place(6)}`);
    cpu.run({ psr: withIcc("Z"), o0: cpu.at("one"), o1: cpu.at("two") });
    expect([1, 2, 3, 4, 5, 6].filter((number) => cpu.read("g1") & (1 << number))).toEqual(places);
  });
});
