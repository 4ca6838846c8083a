import { Random } from "@rtems/testing";
import { expect, test } from "vitest";
import { Heap } from "./heap.ts";

const BASE = 0x1_0000;

function heapOf(length, pageSize = 0, pointerBytes = 4) {
  const heap = new Heap(pointerBytes, pageSize);
  heap.extend(BASE, length);
  return heap;
}

// RTEMS has a header of two words before each block, aligns what follows it, and lends a block the next one's first word.
test.each([
  [4, 0, [8, 24, 48], [12, 20, 108]],
  [4, 128, [128, 256, 384], [124, 124, 124]],
  [8, 0, [16, 48, 80], [24, 24, 112]],
])(
  "with %i-byte pointers and a page of %i, blocks lie where RTEMS puts them",
  (pointerBytes, page, offsets, sizes) => {
    const heap = heapOf(4096, page, pointerBytes);
    const addresses = [1, 9, 100].map((size) => heap.allocate(size));
    expect(addresses.map((address) => address - BASE)).toEqual(offsets);
    expect(addresses.map((address) => heap.sizeOf(address))).toEqual(sizes);
  },
);

test("the block freed last is tried first", () => {
  const heap = heapOf(4096);
  const [first, , third] = [32, 32, 32, 32].map((size) => heap.allocate(size));
  heap.free(first);
  heap.free(third);
  expect([heap.allocate(32), heap.allocate(32)]).toEqual([third, first]);
});

test("only what is allocated can be freed, measured or resized", () => {
  const heap = heapOf(4096);
  const address = heap.allocate(32);
  expect([heap.free(address + 8), heap.free(address), heap.free(address)]).toEqual([false, true, false]);
  expect([heap.sizeOf(address), heap.resize(address, 8)]).toEqual([undefined, false]);
});

test("an area that overlaps or is too small is refused", () => {
  const heap = heapOf(4096);
  expect([heap.extend(BASE + 4088, 256), heap.extend(BASE - 8, 8192), heap.extend(0x8_0000, 16)]).toEqual([
    0, 0, 0,
  ]);
});

test.each([[[0, 1, 2]], [[2, 1, 0]], [[0, 2, 1]]])(
  "areas that touch become one, when added in the order %j",
  (order) => {
    const heap = new Heap(4);
    const gained = order.reduce((sum, index) => sum + heap.extend(BASE + 1024 * index, 1024), 0);
    expect(heap.information).toEqual(heapOf(3072).information);
    expect([gained, heap.allocate(3000)]).toEqual([3064, BASE + 8]);
  },
);

test.each([
  [1, 4, 0],
  [2, 8, 0],
  [3, 4, 24],
  [4, 4, 128],
])("blocks never overlap, and coalesce when freed (seed %i)", (seed, pointerBytes, pageSize) => {
  const random = new Random(seed);
  const length = 20_000;
  const heap = heapOf(length, pageSize, pointerBytes);
  const empty = heap.information;
  const live = new Map();
  let refusals = 0;
  for (let step = 0; step < 2000; step++) {
    const chosen = random.pick([...live.keys()]);
    const size = random.below(random.pick([20, 300, 3000]));
    if (chosen === undefined || random.oneIn(2)) {
      const alignment = random.pick([1, 1, 8, 64]);
      const address = heap.allocate(size, alignment);
      if (address === undefined) {
        refusals++;
        expect(heap.information.free.largest).toBeLessThan(size + alignment + 2 * pointerBytes);
      } else {
        expect([address % alignment, live.has(address)]).toEqual([0, false]);
        live.set(address, size);
      }
    } else if (random.oneIn(3)) {
      if (heap.resize(chosen, size)) live.set(chosen, size);
      else expect(size).toBeGreaterThan(heap.sizeOf(chosen));
    } else {
      expect(heap.free(chosen)).toBe(live.delete(chosen));
    }
    const starts = [...live.keys()].sort((a, b) => a - b);
    const misfits = starts.filter((start, index) => {
      const room = heap.sizeOf(start);
      return start < BASE || room < live.get(start) || start + room > (starts[index + 1] ?? BASE + length);
    });
    const { free, used } = heap.information;
    expect([misfits, free.total + used.total]).toEqual([[], empty.free.total]);
  }
  for (const address of live.keys()) heap.free(address);
  expect(heap.information).toEqual(empty);
  expect(refusals).toBeGreaterThan(0);
});
