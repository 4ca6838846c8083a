import { expect, test } from "vitest";
import { BUS_ERROR, registerBlock } from "./index.ts";

test("a narrow read sees its part of the big-endian register", () => {
  const block = registerBlock({ identity: { offset: 4, read: () => 0x89ab_cdef } });
  expect([4, 5, 6, 7].map((offset) => block.read(offset, 1))).toEqual([0x89, 0xab, 0xcd, 0xef]);
  expect([block.read(4, 2), block.read(6, 2), block.read(4, 4)]).toEqual([0x89ab, 0xcdef, 0x89ab_cdef]);
});

test("a narrow write shows its data on every byte lane", () => {
  const written = [];
  const block = registerBlock({ data: { offset: 0, write: (value) => written.push(value) } });
  block.write(3, 1, 0xa5);
  block.write(0, 2, 0x8001);
  block.write(0, 4, 0xffff_0000);
  expect(written).toEqual([0xa5a5_a5a5, 0x8001_8001, 0xffff_0000]);
});

test.each([
  [{}, 0, undefined],
  [{ strict: true }, BUS_ERROR, BUS_ERROR],
])("an access that no register takes, with options %j", (options, read, written) => {
  const block = registerBlock(
    { input: { offset: 0, read: () => 1 }, output: { offset: 4, write() {} } },
    options,
  );
  expect([block.read(4, 4), block.read(8, 4)]).toEqual([read, read]);
  expect([block.write(0, 4, 1), block.write(8, 4, 1)]).toEqual([written, written]);
});

test("a misplaced register is named", () => {
  expect(() => registerBlock({ odd: { offset: 2 } })).toThrow(/register odd/);
  expect(() => registerBlock({ first: { offset: 4 }, twin: { offset: 4 } })).toThrow(/register twin/);
});
