import { expect, test } from "vitest";
import { device, IO, memory, probeOf, RAM, RAM_END, socket } from "../test/boards.ts";
import { BoardError, createMachine, defineBoard, ram } from "./index.ts";

const blank = (at) => device(at, () => ({}));

test("a board needs only a processor and memory, and parts may touch", () => {
  const touching = [...memory, ram({ name: "more", at: RAM_END, size: 16 })];
  expect(defineBoard({ cpu: socket, memory: touching })).toMatchObject({ name: "custom", devices: {} });
});

test.each([
  ["it has no memory", { memory: [] }],
  ["the clock must run", { cpu: { ...socket, frequency: 0 } }],
  ["ram needs a size of one byte or more", { memory: [ram({ at: 0, size: 0 })] }],
  ["ram needs an address that is a whole number", { memory: [ram({ at: 1 << 31, size: 16 })] }],
  ["ram must lie below 4 GiB", { memory: [ram({ at: 0xffff_0000, size: "1MiB" })] }],
  ["the address and size of ram must be multiples", { memory: [ram({ at: 2, size: 64 })] }],
  ["its memories total more than", { memory: [ram({ at: 0, size: "3GiB" })] }],
  ["uart needs an address", { devices: { uart: blank(undefined) } }],
  ["uart needs a whole number of wait states", { devices: { uart: { ...blank(IO), waitStates: -1 } } }],
  ["uart 0x00010010-0x0001010f overlaps ram 0x00010000-0x0001ffff", { devices: { uart: blank(RAM + 16) } }],
  ["b 0x800000ff-0x800001fe overlaps a", { devices: { b: blank(IO + 0xff), a: blank(IO) } }],
])("a board is refused when %s", (problem, change) => {
  const board = { name: "bench", cpu: socket, memory, devices: {}, ...change };
  expect(() => defineBoard(board)).toThrow(BoardError);
  expect(() => defineBoard(board)).toThrow(`Board bench: ${problem}`);
  expect(() => createMachine(board)).toThrow(`Board bench: ${problem}`);
});

test("two interrupt controllers, or two ports of one name, are refused", () => {
  const twins = (create) => () =>
    probeOf({ devices: { a: device(IO, create), b: device(IO + 0x100, create) } });
  const controller = { setLine() {}, acknowledge() {} };
  expect(twins((context) => context.controlInterrupts(controller))).toThrow(
    "b is a second interrupt controller",
  );
  expect(twins((context) => void context.serialPort("aux", () => {}))).toThrow(
    "two serial ports are named aux",
  );
});

test("a board without a console says so when asked for one", () => {
  expect(() => probeOf().machine.console).toThrow('no serial port is named "console"');
});
