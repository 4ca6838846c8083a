import { boardsFor } from "@rtems/machine";
import { Probe, Random } from "@rtems/testing";
import { expect, test } from "vitest";
import { imageOf, probeOf } from "../test/programs.ts";
import { gen68k, mvme167, uC5282 } from "./index.ts";

const BOARDS = [gen68k, mvme167, uC5282];
const named = BOARDS.map((board) => [board.name, board]);

test.each(named)("every device of %s reads the same at any width", (_, board) => {
  const probe = probeOf(board);
  for (const [name, { at, size }] of Object.entries(board.devices)) {
    const read = (offset, width) => {
      const value = probe.bus.read(at + offset, width);
      return typeof value === "object" ? 0 : value;
    };
    for (let offset = 0; offset < size; offset += 4) {
      const bytes = [0, 1, 2, 3].reduce((sum, byte) => sum * 0x100 + read(offset + byte, 1), 0);
      const words = read(offset, 2) * 0x1_0000 + read(offset + 2, 2);
      if (bytes !== words || words !== read(offset, 4)) expect.fail(`${name} differs at ${offset}`);
    }
  }
});

test.each(named)("no access to the devices of %s upsets the host", (_, board) => {
  const random = new Random(68);
  const devices = Object.values(board.devices);
  const probe = new Probe(board);
  for (let round = 0; round < 4000; round++) {
    const { at, size } = random.pick(devices);
    const [address, width] = [at + size - 1 - random.below(Math.min(size, 0x200)), random.pick([1, 2, 4])];
    probe.bus.write(address, width, random.below(2) ? random.below(2 ** 32) : random.below(0x100));
    probe.bus.read(address, width);
    probe.takeInterrupt();
    expect([0, 1, 2, 3, 4, 5, 6, 7]).toContain(probe.cpu.interruptLevel);
    if (probe.advance(20).kind !== "time-limit") probe.startAt(0x4_0000);
  }
});

test.each([
  ["reset vectors", "dc.l 0x8000, start; start: nop", 0, "gen68k"],
  ["167Bug's .RETURN", "trap #15; dc.w 0x63", 0x1000, "mvme167"],
  ["a call of the uCbootloader at its download address", "trap #2", 0x4_0000, "uC5282"],
  ["nothing but an address above 16 MiB", "nop", 0x0100_0000, "mvme167"],
  ["nothing", "trap #2", 0x1000, "gen68k,mvme167,uC5282"],
  ["two SPARC nops", "dc.l 0x01000000, 0x01000000", 0, "gen68k,mvme167,uC5282"],
])("an image with %s", (_, source, origin, expected) => {
  const suited = boardsFor(BOARDS, imageOf(source, origin));
  expect(suited.map(({ name }) => name).join()).toBe(expected);
});
