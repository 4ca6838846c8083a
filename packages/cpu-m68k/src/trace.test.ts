import { describe, expect, it } from "vitest";
import { CLASSIC_MODELS, EVERY_CORE } from "../test/manual.ts";
import { CODE, ccr, inBothTiers, S, STACK, T0, T1, Vector } from "../test/rig.ts";

inBothTiers("tracing", (load) => {
  /** The program turns tracing off before it ends. */
  const traced = (source, model, sr) =>
    load(`${source}; off: move.w #S,sr; last: bra end; tracer: rte`, {
      model,
      handlers: { [Vector.trace]: "tracer" },
    }).run({ sr });
  const places = (cpu) => cpu.exceptions.map(({ pc }) => pc);

  describe.each(EVERY_CORE)("on the %s", (model) => {
    it("follows each instruction that starts with T1 set", () => {
      const cpu = traced("move.w #T1|S,sr; moveq #2,d0; a: subq.l #1,d0; b: bne a", model, S);
      expect(places(cpu)).toEqual(["a", "b", "a", "b", "off", "last"].map((label) => cpu.at(label)));
      expect(cpu.exceptions[0]).toMatchObject({ vector: Vector.trace, sr: T1 | S, newSr: S });
    });

    it.each(["illegal", "dc.w 0xa000", "stop #0", "tst.b UNMAPPED"])(
      "does not follow %s, which does not finish",
      (source) => {
        const cpu = load(source, { model }).run({ sr: T1 });
        expect(cpu.vectors).toHaveLength(1);
        expect(cpu.vectors).not.toContain(Vector.trace);
      },
    );

    it("does not wait in a stop", () => {
      const cpu = traced("stop #T1|S", model, T1 | S);
      expect(places(cpu)).toEqual([cpu.at("off"), cpu.at("last")]);
    });

    it("follows a branch to itself", () => {
      const cpu = load("self: bra self", { model }).run({ sr: T1 | S });
      expect(cpu.exceptions).toMatchObject([{ vector: Vector.trace, pc: CODE }]);
    });

    it("follows a trap into its handler, except on the 68040, 68060 and ColdFire", () => {
      const cpu = load("trap #0; handler: nop", { model })
        .patch(4 * Vector.trap, "dc.l handler")
        .run({ sr: T1 | S });
      const isFollowed = !["mc68040", "mc68060", "coldfire"].includes(model);
      expect(cpu.exceptions).toMatchObject(
        isFollowed ? [{ vector: Vector.trace, pc: cpu.at("handler"), sr: S }] : [],
      );
    });
  });

  it("follows a stop that turns it on, on ColdFire", () => {
    const cpu = traced("stop #T1|S", "coldfire", S);
    expect(places(cpu)).toEqual([cpu.at("off"), cpu.at("last")]);
  });

  it.each(CLASSIC_MODELS.slice(2))("stacks the traced instruction's address on the %s", (model) => {
    const cpu = load("bra end", { model }).run({ sr: T1 | S });
    expect(cpu.exceptions).toMatchObject([
      { sp: STACK - 12, words: [T1 | S, 0, cpu.at("end"), 0x2024, 0, CODE] },
    ]);
  });

  it.each(["cpu32", "mc68020", "mc68030", "mc68040"])(
    "follows only a change of flow with T0 on the %s",
    (model) => {
      const source =
        "moveq #1,d0; beq off; bsr callee; back: addq #1,d0; bra.s on; callee: tst d0; rts; on: tst d0";
      const cpu = traced(source, model, T0 | S | ccr("Z"));
      expect(places(cpu)).toEqual(["callee", "back", "on", "last"].map((label) => cpu.at(label)));
    },
  );
});
