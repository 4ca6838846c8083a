import { expect, it } from "vitest";
import { CODE, ccr, DATA, inBothTiers, S, STACK, Vector } from "../../test/rig.ts";

inBothTiers("the 68020's modules", (load) => {
  const program = (control) => `callm #6,descriptor; back: bra end
    descriptor: dc.w ${control}, 0; dc.l entry, DATA
    entry: dc.w 0xd000; move.l a5,d0; move.l sp,d1; rtm a5`;

  it.each([0, 0x8000])(
    "are called with their own data area, and return without the arguments (%i)",
    (control) => {
      const cpu = load(program(control)).run({ a5: 77, sr: S | ccr("XV") });
      expect(cpu.state).toMatchObject({ d0: DATA, d1: STACK - 24, a5: 77, a7: STACK + 6, flags: "XV" });
      const frame = [
        control * 0x1_0000 + ccr("XV"),
        6 << 16,
        cpu.at("descriptor"),
        cpu.at("back"),
        77,
        STACK,
      ];
      expect(cpu.longs(STACK - 24, 6)).toEqual(frame);
    },
  );

  it.each([0x0100, 0x0200, 0x2000])("take a format error for another type or option (%i)", (control) => {
    const expected = [{ vector: Vector.formatError, pc: CODE, sp: STACK - 8 }];
    expect(load(program(control)).run().exceptions).toMatchObject(expected);
    expect(load("rtm d0").patch(STACK, `dc.w ${control}`).run().exceptions).toMatchObject(expected);
  });
});
