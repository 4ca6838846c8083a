import { ImageError } from "@rtems/image";
import { expect, test } from "vitest";
import { imageOf, memory, probeOf, RAM, RAM_END, withDevice } from "../test/boards.ts";
import { findMisfit, ram } from "./index.ts";
import { createMachine } from "./machine.ts";

const twoBanks = [...memory, ram({ name: "upper", at: RAM_END, size: "4KiB" })];

test("segments go into ROM and RAM, and the part without data is cleared", () => {
  const { machine } = probeOf();
  machine.writeMemory(RAM, Uint8Array.of(9, 9, 9, 9, 9));
  machine.load(imageOf(RAM, [16, [1, 2]], [RAM, [3, 4], 4]));
  expect([...machine.readMemory(16, 2), ...machine.readMemory(RAM, 5)]).toEqual([1, 2, 3, 4, 0, 0, 9]);
});

test("a second load clears what the first program wrote there", () => {
  const probe = probeOf();
  const image = imageOf(RAM, [RAM, [1], 8]);
  probe.cpu.program.push(() => probe.write(RAM + 4, 7));
  probe.machine.load(image).run();
  expect(probe.read(RAM + 4)).toBe(7);
  probe.machine.load(image);
  expect(probe.read(RAM + 4)).toBe(0);
});

test("a segment, and the host's reads and writes, run on from one memory into the next", () => {
  const { machine } = probeOf({ memory: twoBanks });
  machine.load(imageOf(RAM, [RAM_END - 2, [1, 2, 3, 4]]));
  expect([...machine.readMemory(RAM_END, 2)]).toEqual([3, 4]);
  machine.writeMemory(RAM_END - 1, Uint8Array.of(5, 6));
  expect([...machine.readMemory(RAM_END - 2, 4)]).toEqual([1, 5, 6, 4]);
});

test.each([
  [RAM_END - 1, 2],
  [RAM - 1, 2],
  [RAM + 0.5, 1],
  [RAM, -1],
  [RAM, 2 ** 40],
])("the host cannot read at %d for %d bytes", (address, length) => {
  expect(() => probeOf().machine.readMemory(address, length)).toThrow(/^No memory holds/);
});

test("a write by the host that does not fit changes nothing", () => {
  const probe = probeOf();
  expect(() => probe.machine.writeMemory(RAM_END - 1, Uint8Array.of(1, 1))).toThrow(RangeError);
  expect(probe.read(RAM_END - 1, 1)).toBe(0);
});

test.each([
  [
    "the image is for m68k, but bench is a sparc board",
    { ...imageOf(RAM, [RAM, [1]]), architecture: "m68k" },
  ],
  ["the segment at 0x0001ffff-0x00020000 lies outside", imageOf(RAM, [RAM, [1]], [RAM_END - 1, [1], 2])],
  ["(rom 0x00000000-0x00000fff, ram 0x00010000-0x0001ffff)", imageOf(RAM, [0xfff, [1], RAM])],
  ["the entry point 0x00020000 lies outside", imageOf(RAM_END, [RAM, [1]])],
  ["nothing to load", imageOf(RAM)],
])("a misfit changes nothing: %s", (problem, misfit) => {
  const { machine, cpu } = probeOf();
  const first = imageOf(RAM + 4, [RAM, [7]]);
  machine.load(first);
  const { resets } = cpu;
  expect(findMisfit(machine.board, misfit)).toContain(problem);
  expect(() => machine.load(misfit)).toThrow(ImageError);
  expect([machine.readMemory(RAM, 1)[0], machine.readMemory(0xfff, 1)[0]]).toEqual([7, 0]);
  expect([machine.image, cpu.pc, cpu.resets]).toEqual([first, RAM + 4, resets]);
});

test("the bytes of a file are read by their format", () => {
  const { machine } = probeOf();
  const text = (content) => new TextEncoder().encode(content);
  expect([...machine.load(text(":02001000ABCD76\n:00000001FF\n")).readMemory(16, 2)]).toEqual([0xab, 0xcd]);
  expect(() => machine.load(text("hello"))).toThrow(ImageError);
});

test.each([
  ["the reset vector finds the board as at power-on", 0, ["power-on"], undefined],
  ["RAM finds it as a loader leaves it", RAM, ["power-on", "boot"], RAM_END],
  ["another place in ROM gets its stack in RAM", 16, ["power-on", "boot"], RAM_END],
])("a program that starts in %s", (_, entry, expected, stackTop) => {
  const calls = [];
  const { probe } = withDevice({ reset: (cause) => calls.push(cause), boot: () => calls.push("boot") });
  calls.length = 0;
  probe.machine.load(imageOf(entry, [entry, [1]]));
  expect([calls, probe.cpu.pc, probe.cpu.stackTop]).toEqual([expected, entry, stackTop]);
});

test("without an entry point a program starts at its lowest address, with a stack in its own RAM", () => {
  const { machine, cpu } = probeOf({ memory: twoBanks });
  machine.load(imageOf(undefined, [RAM_END + 16, [1]], [RAM_END + 64, [1]]));
  expect([cpu.pc, cpu.stackTop]).toEqual([RAM_END + 16, RAM_END + 4096]);
});

test("an entry point at which no instruction can start is refused", () => {
  const { board } = probeOf().machine;
  const machine = createMachine({ ...board, cpu: { ...board.cpu, instructionAlignment: 4 } });
  expect(() => machine.load(imageOf(RAM + 2, [RAM, [1]]))).toThrow("0x00010002 is not a multiple of 4");
});
