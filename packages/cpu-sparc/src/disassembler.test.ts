import { assembleSparc } from "@rtems/testing";
import { expect, it } from "vitest";
import { disassemble } from "./index.ts";
import { definitions } from "./isa/table.ts";

const PC = 0x4000_1000;

// The words are put together from the manual's formats, so they do not depend on the table.
const format3 = (op, rd, op3, rs1, rest) => (op << 30) | (rd << 25) | (op3 << 19) | (rs1 << 14) | rest;
const immediate = (value) => (1 << 13) | (value & 0x1fff);
const branch = (annul, cond, op2, words) => (annul << 29) | (cond << 25) | (op2 << 22) | (words & 0x3f_ffff);

it.each([
  ["nop", 0x0100_0000],
  ["sethi %hi(0xfffffc00), %g1", 0x033f_ffff],
  ["unimp 0x123", 0x0000_0123],
  ["call 0x40000ff8", 0x7fff_fffe],
  ["call 0xc0001000", 0x6000_0000],
  ["bne,a 0x40000ffc", branch(1, 9, 2, -1)],
  ["bleu 0x40001010", branch(0, 4, 2, 4)],
  ["fbule 0x40001008", branch(0, 14, 6, 2)],
  ["cb013,a 0x40001000", branch(1, 14, 7, 0)],
  ["save %sp, -96, %sp", format3(2, 14, 0x3c, 14, immediate(-96))],
  ["restore", format3(2, 0, 0x3d, 0, 0)],
  ["restore %g0, 1, %o0", format3(2, 8, 0x3d, 0, immediate(1))],
  ["ret", format3(2, 0, 0x38, 31, immediate(8))],
  ["retl", format3(2, 0, 0x38, 15, immediate(8))],
  ["jmp %l1", format3(2, 0, 0x38, 17, 0)],
  ["call %g1", format3(2, 15, 0x38, 1, 0)],
  ["jmpl %g1 + %g2, %g3", format3(2, 3, 0x38, 1, 2)],
  ["rett %l2 + 4", format3(2, 0, 0x39, 18, immediate(4))],
  ["ta 9", format3(2, 8, 0x3a, 0, immediate(9))],
  ["mov 0x10, %i0", format3(2, 24, 0x02, 0, immediate(16))],
  ["cmp %o0, %l7", format3(2, 0, 0x14, 8, 23)],
  ["tsubcctv %g1, %g2, %g3", format3(2, 3, 0x23, 1, 2)],
  ["rd %y, %o0", format3(2, 8, 0x28, 0, 0)],
  ["rd %asr17, %o0", format3(2, 8, 0x28, 17, 0)],
  ["stbar", format3(2, 0, 0x28, 15, 0)],
  ["wr %l0, 0x20, %psr", format3(2, 0, 0x31, 16, immediate(32))],
  ["ld [%fp - 0xc], %o0", format3(3, 8, 0x00, 30, immediate(-12))],
  ["ldub [0x40], %o0", format3(3, 8, 0x01, 0, immediate(64))],
  ["stda %l0, [%o0 + %o1] 0x1c", format3(3, 16, 0x17, 8, (0x1c << 5) | 9)],
  ["casa [%o0] 0xa, %o1, %o2", format3(3, 10, 0x3c, 8, (0x0a << 5) | 9)],
  ["ldd [%o0], %f30", format3(3, 30, 0x23, 8, 0)],
  ["st %fsr, [%sp + 4]", format3(3, 0, 0x25, 14, immediate(4))],
  ["std %fq, [%o0]", format3(3, 0, 0x26, 8, 0)],
  ["fsmuld %f1, %f3, %f4", format3(2, 4, 0x34, 1, (0x69 << 5) | 3)],
  ["fqtoi %f4, %f1", format3(2, 1, 0x34, 0, (0xd3 << 5) | 4)],
  ["fcmped %f2, %f4", format3(2, 0, 0x35, 2, (0x56 << 5) | 4)],
  ["fpop1 0x1ff", format3(2, 0, 0x34, 0, 0x1ff << 5)],
  [".word 0x81f80000", format3(2, 0, 0x3f, 0, 0)],
])("writes %s", (text, word) => {
  expect(disassemble(word, PC)).toBe(text);
  expect(disassemble(word >>> 0, PC)).toBe(text);
});

it("writes every instruction of the table so that it assembles to the same instruction", () => {
  for (const { pattern } of definitions) {
    for (const filling of [0, 0x0aaa_4aaa, 0x1555_1555]) {
      const text = disassemble(pattern.bits | (filling & ~pattern.mask), PC);
      const again = new DataView(assembleSparc(text, PC).buffer).getInt32(0);
      expect([pattern.matches(again), disassemble(again, PC)]).toEqual([true, text]);
    }
  }
});

it("does not write an alternate access with an immediate as if it were legal", () => {
  for (const op3 of [0x10, 0x14, 0x3c])
    expect(disassemble(format3(3, 1, op3, 2, immediate(0x123)), PC)).toMatch(/^\.word/);
});
