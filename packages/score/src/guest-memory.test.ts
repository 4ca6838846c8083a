import { expect, test } from "vitest";
import { memoryFor, RAM, ROM } from "../test/memory.ts";
import { BadAddress } from "./guest-memory.ts";

const STRUCT = {
  flag: "bool",
  address: "pointer",
  count: "u32",
  inner: { time: "u64", last: "bool" },
  end: "bool",
};
const VALUE = {
  flag: true,
  address: 0x8000_0002,
  count: 0xf000_0003,
  inner: { time: 2n ** 63n + 4n, last: true },
  end: true,
};

// Each string is the structure's bytes as its ABI lays them out, with dots for padding.
test.each([
  [
    "SPARC V8",
    4,
    8,
    "01...... 80000002 f0000003 ........ 8000000000000004 01.............. 01..............",
  ],
  [
    "SPARC V9",
    8,
    8,
    "01.............. 0000000080000002 f0000003........ 8000000000000004 01.............. 01..............",
  ],
  ["m68k", 4, 2, "01.. 80000002 f0000003 8000000000000004 01.. 01.."],
])("lays a structure out as the %s ABI does", (_, pointerBytes, alignment, picture) => {
  const memory = memoryFor(pointerBytes, alignment);
  const expected = picture.replaceAll(" ", "").replaceAll(".", "e");
  memory.writeBytes(RAM, new Uint8Array(64).fill(0xee));
  memory.write(RAM, STRUCT, VALUE);
  expect(Buffer.from(memory.readBytes(RAM, memory.sizeOf(STRUCT))).toString("hex")).toBe(expected);
  expect(memory.read(RAM, STRUCT)).toEqual(VALUE);
});

test("reads an integer as wide as a pointer without rounding", () => {
  const [narrow, wide] = [memoryFor(4), memoryFor(8)];
  for (const memory of [narrow, wide]) memory.write(RAM, "u64", 2n ** 64n - 1n);
  expect([narrow.readUintptr(RAM), wide.readUintptr(RAM)]).toEqual([0xffff_ffff, 2n ** 64n - 1n]);
});

test("reads a string up to its zero or a limit", () => {
  const memory = memoryFor(4);
  memory.writeBytes(RAM, Buffer.from("idle\0task"));
  expect([memory.readString(RAM), memory.readString(RAM, 2)]).toEqual(["idle", "id"]);
});

test("refuses what is not memory, runs off its end, or cannot be written", () => {
  const memory = memoryFor(4);
  expect(() => memory.readWord(0)).toThrow(new BadAddress("there is no memory at 0x00000000"));
  expect(() => memory.readBytes(RAM + 0xfffe, 4)).toThrow(BadAddress);
  expect(() => memory.writeWord(ROM, 1)).toThrow(new BadAddress("the memory at 0x00040000 is read-only"));
});
