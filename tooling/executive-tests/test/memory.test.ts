import { FatalSource } from "@rtems/classic";
import { expect, test } from "vitest";
import { refuses, run, runToStop, spawn } from "./system.ts";

const address = 0x0280_0000;

test("a partition hands out its buffers first in, first out", () =>
  void run(function* ({ partition }) {
    const valid = { address, length: 50, bufferSize: 16 };
    for (const change of [
      { length: 0 },
      { length: 8 },
      { bufferSize: 0 },
      { bufferSize: 4 },
      { bufferSize: 18 },
    ])
      yield* refuses("INVALID_SIZE", partition.create("P", { ...valid, ...change }));
    for (const bad of [0, address + 2])
      yield* refuses("INVALID_ADDRESS", partition.create("P", { ...valid, address: bad }));
    const id = yield* partition.create("P", valid);
    yield* partition.returnBuffer(id, yield* partition.getBuffer(id));
    const buffers = [
      yield* partition.getBuffer(id),
      yield* partition.getBuffer(id),
      yield* partition.getBuffer(id),
    ];
    expect(buffers).toEqual([address + 16, address + 32, address]);
    yield* refuses("UNSATISFIED", partition.getBuffer(id));
    yield* refuses("RESOURCE_IN_USE", partition.delete(id));
    for (const buffer of buffers) yield* partition.returnBuffer(id, buffer);
    for (const bad of [address, address + 4, address + 64])
      yield* refuses("INVALID_ADDRESS", partition.returnBuffer(id, bad));
    yield* partition.delete(id);
  }));

test("a region's segments are whole pages, and can be resized in place", () =>
  void run(function* ({ region }) {
    yield* refuses("INVALID_ADDRESS", region.create("R", { address: 0, length: 1024 }));
    yield* refuses("INVALID_SIZE", region.create("R", { address, length: 8 }));
    const id = yield* region.create("R", { address, length: 1024, pageSize: 128 });
    for (const size of [0, 1024]) yield* refuses("INVALID_SIZE", region.getSegment(id, size));
    const first = yield* region.getSegment(id, 1);
    expect([
      first,
      yield* region.resizeSegment(id, first, 200),
      yield* region.getSegmentSize(id, first),
    ]).toEqual([address + 128, 124, 252]);
    yield* region.getSegment(id, 100);
    expect(yield* region.getInformation(id)).toEqual({
      free: { number: 1, largest: 512, total: 512 },
      used: { number: 2, largest: 256, total: 384 },
    });
    yield* refuses("UNSATISFIED", region.resizeSegment(id, first, 300));
    yield* refuses("UNSATISFIED", region.getSegment(id, 600, { wait: false }));
    yield* refuses("TIMEOUT", region.getSegment(id, 600, { timeout: 1 }));
    yield* refuses("RESOURCE_IN_USE", region.delete(id));
    for (const name of ["returnSegment", "getSegmentSize", "resizeSegment"])
      yield* refuses("INVALID_ADDRESS", region[name](id, address, 8));
    yield* refuses("INVALID_ADDRESS", region.extend(id, { address: address + 512, length: 1024 }));
    yield* region.extend(id, { address: address + 1024, length: 1024 });
    expect(yield* region.getSegment(id, 1400, { wait: false })).toBe(address + 512);
  }));

test("a region serves its waiters in order, as far as the first that does not fit", () =>
  void run(function* (rtems) {
    const { region } = rtems;
    const served = [];
    const id = yield* region.create("R", { address, length: 1024 });
    const [small, large] = [yield* region.getSegment(id, 100), yield* region.getSegment(id, 890)];
    for (const size of [500, 50]) {
      yield* spawn(rtems, size, 1, function* () {
        yield* region.getSegment(id, size);
        served.push(size);
      });
    }
    yield* region.returnSegment(id, small);
    expect(served).toEqual([]);
    yield* region.returnSegment(id, large);
    expect(served).toEqual([500, 50]);
  }));

test("malloc gives nothing when it has no room, and a second free is fatal", () => {
  let block = 0;
  const { stop } = runToStop(function* (rtems) {
    expect(rtems.malloc(2 ** 30)).toBeUndefined();
    block = rtems.malloc(100);
    for (const _ of [1, 2]) yield* rtems.free(block);
  });
  expect(stop.fatal).toEqual({ source: FatalSource.invalidHeapFree, code: block });
});
