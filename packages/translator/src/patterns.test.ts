import { expect, test } from "vitest";
import { Pattern, PatternTable } from "./patterns.ts";

test("a pattern matches its fixed bits and extracts its fields", () => {
  const pattern = new Pattern("10 rd:5 -1 offset:s23", 32);
  expect(pattern.matches(0x87ff_fffe)).toBe(true);
  expect(pattern.matches(0x877f_fffe)).toBe(false);
  expect(pattern.extract(0x87ff_fffe)).toEqual({ rd: 3, offset: -2 });
});

test("a 16-bit pattern has the same notation", () => {
  expect(new Pattern("0111 register:3 0 data:s8", 16).extract(0x7280)).toEqual({ register: 1, data: -128 });
});

test("a pattern of the wrong width is refused", () => {
  expect(() => new Pattern("0111 data:8", 16)).toThrow("has 12 bits, not 16");
});

test("a table gives the first entry that matches", () => {
  const entries = ["0001 000000000000", "000- rest:12"].map((text) => ({ pattern: new Pattern(text, 16) }));
  const table = new PatternTable(entries, 0xf000);
  expect([0x1000, 0x1001, 0x0001, 0x2000].map((word) => entries.indexOf(table.find(word)))).toEqual([
    0, 1, 1, -1,
  ]);
});
