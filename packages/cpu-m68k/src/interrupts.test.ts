import { describe, expect, it } from "vitest";
import { EVERY_CORE } from "../test/manual.ts";
import {
  CODE,
  ccr,
  inBothTiers,
  M,
  MASTER_STACK,
  mask,
  S,
  STACK,
  T1,
  USER_STACK,
  Vector,
} from "../test/rig.ts";

const auto = (level) => Vector.autovector + level;
const WAIT = "move.l #300,d7; 1: subq.l #1,d7; bne 1b";
const request = (level) => `move.b #${level},(a6)`;
const PINS = "lea LEVEL,a6";

inBothTiers("interrupts", (load) => {
  describe.each(EVERY_CORE)("on the %s", (model) => {
    it("are taken above the mask, and at level 7 whatever it is", () => {
      for (let level = 1; level <= 7; level++) {
        for (const current of [0, level - 1, level, 7]) {
          const cpu = load(WAIT, { model, interrupts: [{ at: 100, level }] }).run({ sr: S | mask(current) });
          const taken = cpu.exceptions.map(({ vector, sr, newSr }) => [vector, sr & 0xff00, newSr & 0xff00]);
          expect(taken).toEqual(
            level > current || level === 7 ? [[auto(level), S | mask(current), S | mask(level)]] : [],
          );
          expect(cpu.read("sp")).toBe(STACK);
        }
      }
    });

    it("use the vector that the device gives", () => {
      const cpu = load(WAIT, { model, interrupts: [{ at: 100, level: 2, vector: 200 }] }).run({ sr: 0 });
      expect([cpu.vectors, cpu.acknowledged, cpu.read("sr") & 0xff00]).toEqual([[200], [2], 0]);
    });

    it("wait until the mask is lowered, and come before the next instruction", () => {
      const cpu = load(`${WAIT}; move.w #0x2200,sr; next: nop`, {
        model,
        interrupts: [{ at: 10, level: 3 }],
      });
      expect(cpu.run({ sr: S | mask(3) }).exceptions).toMatchObject([
        { vector: auto(3), pc: cpu.at("next"), sr: 0x2200 },
      ]);
    });

    it("come again after rte while the level is held", () => {
      const source = `${PINS}; ${request(4)}; bra end; handler: addq.l #1,d0; cmpi.l #3,d0; bne 1f; ${request(0)}; 1: rte`;
      expect(
        load(source, { model, handlers: { [auto(4)]: "handler" } })
          .run()
          .read("d0"),
      ).toBe(3);
    });

    it("come once for each rise to level 7", () => {
      const source = `${PINS}; ${request(7)}; ${WAIT}; ${request(7)}; ${request(6)}; ${request(7)}; ${WAIT}`;
      expect(load(source, { model }).run({ sr: S | mask(7) }).vectors).toEqual([auto(7), auto(7)]);
    });

    it("end a stop, which has loaded the status register", () => {
      const cpu = load("stop #0x2104; next: nop", {
        model,
        interrupts: [
          { at: 500, level: 1 },
          { at: 9000, level: 2 },
        ],
      });
      expect(cpu.run({ sr: S | mask(7) }).exceptions).toMatchObject([
        { vector: auto(2), pc: cpu.at("next"), sr: 0x2104 },
      ]);
      expect(cpu.machine.cycles).toBeGreaterThan(9000);
      expect(cpu.machine.statistics.instructions).toBeLessThan(10);
    });

    it("cannot end a stop at mask 7, which is how RTEMS halts, unless they are at level 7", () => {
      const source = "moveq #5,d0; stop #0x2700";
      const halted = load(source, { model, interrupts: [{ at: 500, level: 6 }] });
      expect([halted.machine.run({ for: "1s" }).kind, halted.read("d0")]).toEqual(["halt", 5]);
      expect(load(source, { model, interrupts: [{ at: 500, level: 7 }] }).run().vectors).toEqual([auto(7)]);
    });
  });

  it("come at level 7 again if the mask is lowered while it is held", () => {
    const source = `${PINS}; ${request(7)}; move.w #0x2600,sr; bra end; handler: addq #1,d0; cmp #2,d0; bne 1f; ${request(0)}; 1: rte`;
    const cpu = load(source, { handlers: { [auto(7)]: "handler" } });
    expect(cpu.run({ sr: S | mask(7) }).vectors).toEqual([auto(7), auto(7)]);
  });

  it("end a branch to itself, which costs the host nothing meanwhile", () => {
    const cpu = load("self: bra self", {
      interrupts: [{ at: 500_000, level: 1 }],
      handlers: { [auto(1)]: "end" },
    }).run();
    expect(cpu.exceptions).toMatchObject([{ pc: CODE }]);
    expect(cpu.machine.statistics.instructions).toBeLessThan(10);
  });

  it("are not traced, though the traced program is", () => {
    const cpu = load(
      `${PINS}; ori #T1,sr; ${request(1)}; next: nop; tracer: rte; handler: ${request(0)}; bra end`,
      {
        handlers: { [Vector.trace]: "tracer", [auto(1)]: "handler" },
      },
    ).run();
    // The trace comes first, so the interrupt finds its handler about to start.
    expect(cpu.exceptions).toMatchObject([{ vector: auto(1), sr: S }]);
    expect(cpu.words(STACK - 12, 4)).toEqual([T1 | S, 0, cpu.at("next"), 0x2000 | (4 * Vector.trace)]);
  });

  describe.each(["mc68020", "mc68030", "mc68040"])("with the %s's three stacks", (model) => {
    const stacks = { usp: USER_STACK, msp: MASTER_STACK };

    it.each([S | M, M])(
      "put a frame on the master stack and a throwaway one on the other, from %i",
      (mode) => {
        const source = `${PINS}; ${request(3)}; next: move.l sp,a0; bra end; handler: movec msp,a1; ${request(0)}; rte`;
        const cpu = load(source, { model, handlers: { [auto(3)]: "handler" } }).run({
          ...stacks,
          sr: mode | ccr("X"),
        });
        const frame = (sr, format) => [sr | ccr("X"), 0, cpu.at("next"), (format << 12) | (4 * auto(3))];
        expect(cpu.words(MASTER_STACK - 8, 4)).toEqual(frame(mode, 0));
        const [{ words, sp, newSr }] = cpu.exceptions;
        // The manuals do not agree on the mask in the throwaway frame.
        expect([words[0] & ~mask(7), ...words.slice(1)]).toEqual(frame(S | M, 1));
        expect([sp, newSr]).toEqual([STACK - 8, S | mask(3) | ccr("X")]);
        expect(cpu.state).toMatchObject({
          a0: mode & S ? MASTER_STACK : USER_STACK,
          a1: MASTER_STACK - 8,
          sr: mode | ccr("X"),
        });
        expect([cpu.read("isp"), cpu.read("msp")]).toEqual([STACK, MASTER_STACK]);
      },
    );

    it("put one plain frame on the interrupt stack when they nest", () => {
      const source = `${PINS}; ${request(3)}; bra end; outer: ${request(5)}; rte; inner: ${request(0)}; rte`;
      const cpu = load(source, { model, handlers: { [auto(3)]: "outer", [auto(5)]: "inner" } });
      expect(cpu.run({ ...stacks, sr: S | M }).exceptions).toMatchObject([
        { format: 1, sp: STACK - 8 },
        { format: 0, sp: STACK - 16, sr: S | mask(3) },
      ]);
      expect(cpu.read("sp")).toBe(MASTER_STACK);
    });
  });

  it.each(["mc68060", "coldfire"])("only clear M on the %s, which has one supervisor stack", (model) => {
    const cpu = load(WAIT, { model, interrupts: [{ at: 100, level: 1 }] }).run({ sr: S | M });
    const [{ sr, newSr, sp }] = cpu.exceptions;
    expect([sr & M, newSr & M, sp, cpu.read("sr") & M]).toEqual([M, 0, STACK - 8, M]);
  });
});
