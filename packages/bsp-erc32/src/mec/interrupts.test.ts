import { defineBoard } from "@rtems/machine";
import { Probe } from "@rtems/testing";
import { expect, test } from "vitest";
import { loaded, Mec } from "../../test/mec.ts";
import { erc32 } from "../index.ts";

const INTERRUPT_TEST = 1 << 19;

/** The board with a device that pulses each of these lines on demand. */
function withSources(...levels) {
  const lines = [];
  const create = (context) => {
    lines.push(...levels.map(context.interruptLine));
    return {};
  };
  const devices = { ...erc32.devices, sources: { at: 0x1000_0000, size: 4, create } };
  const probe = new Probe(defineBoard({ ...erc32, devices }));
  for (const line of lines) line.pulse();
  return probe;
}

test("all levels start masked, and a masked request stays pending", () => {
  const probe = withSources(3);
  expect([probe.read(Mec.mask), probe.read(Mec.pending), probe.cpu.interruptLevel]).toEqual([
    0x7ffe,
    1 << 3,
    0,
  ]);
  probe.write(Mec.mask, 0x7ffe & ~(1 << 3));
  expect(probe.cpu.interruptLevel).toBe(3);
  probe.write(Mec.mask, 0x7ffe);
  expect(probe.cpu.interruptLevel).toBe(0);
});

test("the highest level goes first, and taking it clears only its own bit", () => {
  const probe = withSources(2, 14, 10);
  probe.write(Mec.mask, 0);
  expect([probe.takeInterrupt(), probe.read(Mec.pending)]).toEqual([14, (1 << 10) | (1 << 2)]);
  expect([probe.takeInterrupt(), probe.takeInterrupt(), probe.takeInterrupt()]).toEqual([10, 2, 0]);
});

test("the clear register withdraws the requests that it names", () => {
  const probe = withSources(2, 11);
  probe.write(Mec.mask, 0);
  probe.write(Mec.clear, 1 << 11);
  expect([probe.read(Mec.pending), probe.cpu.interruptLevel]).toEqual([1 << 2, 2]);
});

test("forcing works only in test mode, obeys the mask and leaves the pending register alone", () => {
  const probe = loaded();
  probe.write(Mec.mask, 1 << 9);
  probe.write(Mec.force, 1 << 6);
  expect(probe.cpu.interruptLevel).toBe(0);
  probe.write(Mec.testControl, INTERRUPT_TEST);
  probe.write(Mec.force, (1 << 9) | (1 << 6));
  expect([probe.read(Mec.pending), probe.takeInterrupt(), probe.takeInterrupt()]).toEqual([0, 6, 0]);
  expect(probe.read(Mec.force)).toBe(1 << 9);
});

test("a level that is both forced and pending is taken twice, the forced one first", () => {
  const probe = withSources(3);
  probe.write(Mec.mask, 0);
  probe.write(Mec.testControl, INTERRUPT_TEST);
  probe.write(Mec.force, 1 << 3);
  expect([probe.takeInterrupt(), probe.read(Mec.force), probe.read(Mec.pending)]).toEqual([3, 0, 1 << 3]);
  expect([probe.takeInterrupt(), probe.takeInterrupt()]).toEqual([3, 0]);
});

test.each([0, 16, 35])("there is no line %i", (line) => {
  expect(() => withSources(line)).toThrow(`sources uses interrupt line ${line}`);
});
