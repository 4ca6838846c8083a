import { describe, expect, it } from "vitest";
import { flagsOf } from "../../test/manual.ts";
import { ccr, DATA, inBothTiers, RAM_END, S } from "../../test/rig.ts";

inBothTiers("single bits", (load) => {
  it.each([
    ["btst", 0b01, 0b00],
    ["bchg", 0b00, 0b10],
    ["bclr", 0b00, 0b00],
    ["bset", 0b01, 0b10],
  ])("%s counts modulo 32 in a register and 8 in memory, and changes only Z", (name, fromOne, fromZero) => {
    for (const number of ["d0", "#62"]) {
      const cpu = load(`${name} ${number},d1`).run({ d0: 62, d1: 1 << 30, sr: S | ccr("XNZVC") });
      expect(cpu.state).toMatchObject({ d1: fromOne << 30, flags: "XNVC" });
    }
    for (const number of ["d0", "#9"]) {
      const cpu = load(`${name} ${number},DATA`).run({ d0: 9 });
      expect([cpu.bytes(DATA, 2), cpu.flags]).toEqual([[fromZero, 0], "Z"]);
    }
  });

  it("tests a bit of an immediate byte", () => {
    const cpu = load("btst d0,#0x80");
    expect([7, 15, 6].map((d0) => cpu.run({ d0 }).flags)).toEqual(["", "", "Z"]);
  });
});

const INSERTED = 0x9abc_def1;

/** On a string of digits: the field's new digits, and d1. */
const FIELD_OPERATIONS = {
  "bftst @": (field) => [field, INSERTED],
  "bfchg @": (field) => [field.replace(/./g, (digit) => 1 - digit), INSERTED],
  "bfclr @": (field) => [field.replace(/./g, 0), INSERTED],
  "bfset @": (field) => [field.replace(/./g, 1), INSERTED],
  "bfextu @,d1": (field) => [field, Number.parseInt(field, 2)],
  "bfexts @,d1": (field) => [field, Number.parseInt(field.padStart(32, field[0]), 2)],
  "bfffo @,d1": (field, offset) => [field, (offset + `${field}1`.indexOf("1")) >>> 0],
  "bfins d1,@": (field) => [digits([INSERTED]).slice(-field.length), INSERTED],
};

const digits = (longs) => longs.map((long) => long.toString(2).padStart(32, "0")).join("");

inBothTiers("bit fields", (load) => {
  describe.each(Object.entries(FIELD_OPERATIONS))("%s", (template, operate) => {
    /** The field starts at `start` in `before`, and wraps round. */
    function expected(before, start, offset, width) {
      const places = Array.from({ length: width }, (_, index) => (start + index) % before.length);
      const field = places.map((place) => before[place]).join("");
      const [changed, d1] = operate(field, offset);
      const after = [...before].map((digit, place) => changed[places.indexOf(place)] ?? digit).join("");
      const judged = template.startsWith("bfins") ? changed : field;
      return [after, d1, flagsOf({ X: true, N: judged[0] === "1", Z: !judged.includes("1") })];
    }

    function check(place, run) {
      const variable = load(template.replace("@", `${place}{d2:d3}`));
      for (const offset of [-33, -8, -1, 0, 1, 7, 12, 31, 32, 45]) {
        for (const width of [1, 7, 8, 9, 17, 25, 26, 31, 32]) {
          const registers = { d1: INSERTED, d2: offset >>> 0, d3: 64 + (width % 32), sr: S | ccr("XNZVC") };
          run(variable, registers, offset, width);
          if ([0, 7, 31].includes(offset) && [1, 9, 26, 32].includes(width))
            run(load(template.replace("@", `${place}{${offset}:${width}}`)), registers, offset, width);
        }
      }
    }

    it("wraps round a register", () => {
      check("d0", (cpu, registers, offset, width) => {
        cpu.run({ ...registers, d0: 0x8003_c0a5 });
        const actual = [digits([cpu.read("d0")]), cpu.read("d1"), cpu.flags];
        expect(actual).toEqual(expected(digits([0x8003_c0a5]), offset & 31, offset, width));
      });
    });

    it("reaches either way from its base in memory", () => {
      const memory = [0x1234_5679, 0xfedc_ba01, 0x8003_c0a5, 0x7e00_0000, 0x0f0f_0f0f];
      check("(a0)", (cpu, registers, offset, width) => {
        cpu.patch(DATA, `dc.l ${memory}`).run({ ...registers, a0: DATA + 8 });
        const actual = [digits(cpu.longs(DATA, 5)), cpu.read("d1"), cpu.flags];
        expect(actual).toEqual(expected(digits(memory), 64 + offset, offset, width));
      });
    });

    it("touches nothing beyond the end of a field at the end of memory", () => {
      for (const [field, bytes] of [
        ["{1:7}", 1],
        ["{d2:d3}", 1],
        ["{4:9}", 2],
        ["{4:17}", 3],
        ["{0:32}", 4],
      ]) {
        const cpu = load(template.replace("@", `(a0)${field}`));
        expect(cpu.run({ a0: RAM_END - bytes, d2: 1, d3: 7 }).vectors).toEqual([]);
      }
    });
  });
});
