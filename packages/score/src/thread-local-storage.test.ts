import { describe, expect, test } from "vitest";
import { memoryFor, RAM } from "../test/memory.ts";
import { initializeTls, tlsAreaSize } from "./thread-local-storage.ts";

const roundUp = (value, unit) => Math.ceil(value / unit) * unit;
const DIRT = 0xee;

// Where code that a linker has relocated finds the first variable, and where the control block lies.
const LAYOUTS = [
  [
    { kind: "controlBlockAtAreaBegin" },
    (pointer, { alignment }, block) => [pointer + roundUp(block, alignment), pointer],
  ],
  [
    { kind: "controlBlockBeforeData", bias: 0x7000 },
    (pointer, _, block) => [pointer - 0x7000, pointer - 0x7000 - block],
  ],
  [
    { kind: "controlBlockAfterData" },
    (pointer, { size, alignment }) => [pointer - roundUp(size, alignment), pointer],
  ],
];

describe.each(LAYOUTS)("$kind", (layout, locate) => {
  test.each([4, 8])(
    "puts an aligned copy where the linker expects it, with %i-byte pointers",
    (pointerBytes) => {
      const memory = memoryFor(pointerBytes);
      const blockSize = 2 * pointerBytes;
      memory.writeBytes(RAM, Uint8Array.of(1, 2, 3, 4));
      for (const alignment of [1, 4, 8, 16, 256]) {
        for (const size of [3, 8, 21, 256]) {
          for (const area of [RAM + 0x1000, RAM + 0x1001, RAM + 0x10f8]) {
            const image = { dataBegin: RAM, dataSize: 3, size, alignment };
            const end = area + tlsAreaSize(image, pointerBytes);
            memory.writeBytes(RAM + 0x800, new Uint8Array(0x1000).fill(DIRT));
            const [data, block] = locate(initializeTls(memory, layout, image, area), image, blockSize);
            expect([...memory.readBytes(data, size)]).toEqual([1, 2, 3, ...Array(size - 3).fill(0)]);
            expect([data % alignment, block % pointerBytes]).toEqual([0, 0]);
            expect(Math.min(data, block)).toBeGreaterThanOrEqual(area);
            expect(Math.max(data + size, block + blockSize)).toBeLessThanOrEqual(end);
          }
        }
      }
    },
  );
});

test("a program with no thread-local data needs no room for it", () => {
  expect(tlsAreaSize({ dataBegin: 0, dataSize: 0, size: 0, alignment: 64 }, 4)).toBe(0);
});
