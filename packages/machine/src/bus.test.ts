import { expect, test } from "vitest";
import { device, IO, probeOf, RAM, RAM_END, withDevice } from "../test/boards.ts";
import { BUS_ERROR } from "./index.ts";

test("memory is big-endian at every width", () => {
  const probe = probeOf();
  probe.bus.write(RAM, 8, 0x0102_0304_0506_0708n);
  probe.write(RAM + 6, 0xaabb, 2);
  expect([...probe.machine.readMemory(RAM, 8)]).toEqual([1, 2, 3, 4, 5, 6, 0xaa, 0xbb]);
  expect([probe.read(RAM + 1, 1), probe.read(RAM + 2, 2), probe.read(RAM + 4)]).toEqual([
    2, 0x0304, 0x0506_aabb,
  ]);
});

test("a device sees its own offsets, and unsigned values of the access's width", () => {
  const writes = [];
  const { probe } = withDevice({ read: () => -1, write: (...access) => void writes.push(access) });
  probe.write(IO + 3, 0x1234, 1);
  probe.write(IO + 0xfc, -2);
  expect(writes).toEqual([
    [3, 1, 0x34],
    [0xfc, 4, 0xffff_fffe],
  ]);
  expect([1, 2, 4].map((width) => probe.bus.read(IO, width))).toEqual([0xff, 0xffff, 0xffff_ffff]);
});

test("a doubleword reaches a device as two words, the high one first", () => {
  const writes = [];
  const { probe } = withDevice({
    read: (offset) => 0x8000_0000 + offset,
    write: (...access) => void writes.push(access),
  });
  probe.bus.write(IO + 8, 8, -2n);
  expect(writes).toEqual([
    [8, 4, 0xffff_ffff],
    [12, 4, 0xffff_fffe],
  ]);
  expect(probe.bus.read(IO + 8, 8)).toBe(0x8000_0008_8000_000cn);
});

test.each([
  ["read", RAM_END, "unmapped"],
  ["read", RAM_END - 2, "unmapped"],
  ["write", IO + 0x100, "unmapped"],
  ["write", 0, "read-only"],
  ["read", IO, "refused"],
  ["write", IO, "refused"],
])("a %s at %i fails as %s, and the devices hear of it", (kind, address, cause) => {
  const heard = [];
  const refuse = () => BUS_ERROR;
  const { probe } = withDevice({
    read: refuse,
    write: refuse,
    accessFailed: (failure) => heard.push(failure),
  });
  expect(probe.bus[kind](address, 4, 1)).toEqual({ kind, address, cause });
  expect(heard).toEqual([{ kind, address, cause }]);
  expect(probe.read(0)).toBe(0);
});

test("each access to a device costs its wait states", () => {
  const probe = probeOf({ devices: { slow: { ...device(IO, () => ({})), waitStates: 5 } } });
  probe.read(IO);
  probe.bus.write(IO, 8, 0n);
  expect(probe.machine.cycles).toBe(15);
});

test("a memory controller sets wait states by direction and size", () => {
  const { probe, context } = withDevice();
  context
    .memory("ram")
    .setWaitStates({ read: { 1: 1, 2: 2, 4: 4, 8: 8 }, write: { 1: 10, 2: 20, 4: 40, 8: 80 } });
  probe.read(RAM, 2);
  probe.write(RAM, 0);
  probe.read(0);
  expect(probe.machine.cycles).toBe(42);
  expect(context.memory("flash")).toBeUndefined();
});

test("protection stops the guest's stores but not the host's, until it is replaced", () => {
  const { probe, context } = withDevice();
  const control = context.memory("ram");
  control.protect([{ address: RAM + 64, length: 4 }], (address) => address !== RAM + 64);
  probe.machine.writeMemory(RAM + 64, Uint8Array.of(0, 0, 0, 7));
  expect(probe.bus.write(RAM + 64, 4, 1)).toMatchObject({ cause: "protected" });
  probe.write(RAM + 68, 1);
  expect([probe.read(RAM + 64), probe.read(RAM + 68)]).toEqual([7, 1]);
  control.protect([], () => false);
  expect(probe.bus.write(RAM + 64, 4, 1)).toBeUndefined();
});
