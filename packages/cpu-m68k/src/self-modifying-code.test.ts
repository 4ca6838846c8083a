import { describe, expect, it } from "vitest";
import { inBothTiers } from "../test/rig.ts";

inBothTiers("a store to code", (load) => {
  describe.each(["mc68000", "mc68040", "coldfire"])("on the %s", (model) => {
    /** The sum of what `site` adds in three turns of a loop, which runs `change` after each. */
    function total(site, change) {
      const source = `moveq #0,d0; moveq #3,d7; loop: bra site; .align 16; .skip 10
        site: ${site}; lea site,a0; ${change}; subq.l #1,d7; bne loop`;
      return load(source, { model }).run().read("d0");
    }

    it("changes an operation word", () => {
      expect(total("addq.l #1,d0", "move.w #0x5a80,(a0)")).toBe(1 + 5 + 5);
    });

    it("changes the last byte of an instruction that spans two lines", () => {
      expect(total("nop; addi.l #1,d0", "move.b d7,(7,a0)")).toBe(1 + 3 + 2);
    });

    it("changes an instruction's length", () => {
      expect(total("addi.l #0x52805280,d0", "move.w #0x4e71,(a0)")).toBe(0x5280_5280 + 4);
    });

    it("works through movem, and from a long word that starts before the instruction", () => {
      expect(total("addq.l #1,d0", "move.l #0x5480,d1; lea (-2,a0),a0; movem.l d1,(a0)")).toBe(1 + 2 + 2);
    });
  });

  it("is seen when only its second half reaches a line of code", () => {
    const source =
      "bsr site; move.l #0x7002,site-2; move.l d0,d1; bsr site; bra end; .align 64; .skip 64; site: moveq #1,d0; rts";
    expect(load(source).run().state).toMatchObject({ d1: 1, d0: 2 });
  });

  it("reaches code that runs under another top byte of the 68000's PC", () => {
    const source =
      "jsr site+0x5000000; move.l d0,d1; move.w #0x7002,site+0x9000000; jsr site+0x5000000; bra end; site: moveq #1,d0; rts";
    expect(load(source, { model: "mc68000" }).run().state).toMatchObject({ d1: 1, d0: 2 });
  });

  it("is seen when the host makes it", () => {
    const cpu = load("site: moveq #1,d0").run();
    expect(cpu.patch(cpu.at("site"), "moveq #2,d0").run().read("d0")).toBe(2);
  });
});
