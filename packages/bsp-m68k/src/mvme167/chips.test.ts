import { describe, expect, test } from "vitest";
import { probeOf, take, withWire } from "../../test/programs.ts";
import { mk48t08, mvme167 } from "../index.ts";

const VME = 0xfff4_0000;
const PCC = 0xfff4_2000;
const [STATUS, ENABLE, SET, CLEAR, LEVELS, BASES] = [0x68, 0x6c, 0x70, 0x74, 0x78, 0x88].map(
  (at) => VME + at,
);
const MICROSECOND = 25;

function unmasked(probe = probeOf(mvme167)) {
  probe.write(ENABLE, 0xffff_ffff);
  probe.write(BASES + 1, 0x80, 1);
  return probe;
}

describe("the VMEchip2", () => {
  test.each([
    [1, 0x50, 0, 0x68],
    [2, 0x58, 8, 0x69],
  ])(
    "tick timer %i interrupts each period until it is cleared, and counts overflows",
    (number, compare, shift, vector) => {
      const probe = unmasked();
      probe.write(LEVELS, 0x66);
      probe.write(VME + compare, 100);
      probe.write(VME + 0x60, 3 << shift);
      probe.advance(100 * MICROSECOND - 1);
      expect([probe.read(VME + compare + 4), take(probe)]).toEqual([99, undefined]);
      probe.advance(1);
      expect([probe.read(VME + compare + 4), take(probe), take(probe)]).toEqual([
        0,
        [6, vector],
        [6, vector],
      ]);
      probe.advance(205 * MICROSECOND);
      expect([probe.read(VME + compare + 4), (probe.read(VME + 0x60) >> shift) & 0xff]).toEqual([5, 0x33]);
      probe.write(CLEAR, 0x80_0000 << number);
      probe.write(VME + 0x60, 7 << shift);
      expect([take(probe), (probe.read(VME + 0x60) >> shift) & 0xff]).toEqual([undefined, 3]);
    },
  );

  test("a timer that does not clear on compare counts on, and one that is disabled holds", () => {
    const probe = probeOf(mvme167);
    probe.write(VME + 0x50, 10);
    probe.write(VME + 0x63, 1, 1);
    probe.advance(25 * MICROSECOND);
    probe.write(VME + 0x63, 0, 1);
    probe.advance(25 * MICROSECOND);
    expect([probe.read(VME + 0x54), probe.read(VME + 0x63, 1), probe.read(STATUS)]).toEqual([
      25,
      0x10,
      1 << 24,
    ]);
  });

  test("software interrupts need a level, their enable and the master enable; the higher wins a tie", () => {
    const probe = probeOf(mvme167);
    probe.write(SET, 0xffff_0700);
    probe.write(LEVELS + 8, 0x033);
    probe.write(ENABLE, 0x700);
    expect([probe.read(STATUS), take(probe)]).toEqual([0x700, undefined]);
    probe.write(BASES, 0x6a80_0000);
    expect(take(probe)).toEqual([3, 0xa9]);
    probe.write(ENABLE, 0x500);
    expect(take(probe)).toEqual([3, 0xa8]);
    probe.write(CLEAR, 0x100);
    expect([take(probe), probe.read(BASES)]).toEqual([undefined, 0x6a80_00ff]);
  });

  test("a card on the VMEbus gives its own vector, at the level that its line is mapped to", () => {
    const { probe, line } = withWire(mvme167, 3, () => 0xc4);
    unmasked(probe).write(LEVELS + 12, 0x500);
    line.raise();
    expect(take(probe)).toEqual([5, 0xc4]);
    line.lower();
    expect(take(probe)).toBeUndefined();
  });

  test("the watchdog resets the board unless it is cleared in time", () => {
    const probe = probeOf(mvme167);
    probe.write(VME + 0x4e, 1, 1);
    for (let round = 0; round < 3; round++) {
      probe.write(VME + 0x61, 0x23, 1);
      expect(probe.advance(1023 * MICROSECOND).kind).toBe("time-limit");
    }
    expect(probe.advance(2 * MICROSECOND)).toEqual({
      kind: "halt",
      reason: "a watchdog reset took the board back to its loader",
    });
  });

  test.each([0x61, 0x107])("the top bit of register %i resets the board", (offset) => {
    const probe = probeOf(mvme167);
    probe.write(VME + offset, 0x80, 1);
    expect(probe.advance(1).reason).toMatch(/^a software reset/);
  });
});

describe("the PCCchip2", () => {
  function ticking(compare, control) {
    const probe = unmasked();
    probe.write(PCC + compare, 40);
    probe.write(PCC + control, 3, 1);
    probe.write(PCC + control + 4, 0x14, 1);
    probe.advance(40 * MICROSECOND);
    return probe;
  }

  test.each([
    [1, 0x04, 0x17, 0x59],
    [2, 0x0c, 0x16, 0x58],
  ])("tick timer %i interrupts until it is cleared", (_, compare, control, vector) => {
    const probe = ticking(compare, control);
    expect([take(probe), probe.read(PCC + control + 4, 1), probe.read(PCC + 0x3e, 1)]).toEqual([
      [4, vector],
      0x34,
      4,
    ]);
    probe.write(PCC + control + 4, 0x1c, 1);
    expect([take(probe), probe.read(PCC + control + 4, 1)]).toEqual([undefined, 0x14]);
  });

  test("it comes before the VMEchip2 at one level, and is silent without its master enable", () => {
    const probe = ticking(0x04, 0x17);
    probe.write(LEVELS + 8, 4);
    probe.write(SET, 0x100);
    expect(take(probe)).toEqual([4, 0x59]);
    probe.write(PCC + 2, 0, 1);
    expect(take(probe)).toEqual([4, 0x78]);
  });
});

test("the memory controller reports 32 MiB at 0", () => {
  const probe = probeOf(mvme167);
  expect([0, 8, 0x14].map((offset) => probe.read(0xfff4_3000 + offset, 1))).toEqual([0x80, 3, 0]);
});

describe("the MK48T08", () => {
  const NVRAM = 0xfffc_0000;
  const CLOCK = NVRAM + 0x1ff8;
  const time = (probe) => [probe.read(CLOCK), probe.read(CLOCK + 4)];
  const SECOND = 25_000_000;

  test("its memory takes any width, and outlasts a load", () => {
    const probe = probeOf(mvme167);
    probe.write(NVRAM + 1, 0x8122_3344);
    expect(probe.startAt(0x1000).read(NVRAM, 4)).toBe(0x0081_2233);
  });

  test("its clock follows simulated time from the date that it is given, except while it is being read", () => {
    const nvram = mk48t08({ at: NVRAM, date: new Date("2024-02-28T23:59:58Z") });
    const probe = probeOf({ ...mvme167, devices: { ...mvme167.devices, nvram } });
    probe.write(CLOCK, 0x40, 1);
    probe.advance(3 * SECOND);
    expect(time(probe)).toEqual([0x4058_5923, 0x0428_0224]);
    probe.write(CLOCK, 0, 1);
    expect(time(probe)).toEqual([0x0001_0000, 0x0529_0224]);
  });

  test("it can be set and stopped", () => {
    const probe = probeOf(mvme167);
    probe.write(CLOCK, 0x8059_5923);
    probe.write(CLOCK + 4, 0x0731_1298);
    probe.advance(SECOND);
    probe.write(CLOCK, 0, 1);
    probe.advance(2 * SECOND);
    expect(time(probe)).toEqual([0x0001_0000, 0x0101_0199]);
    probe.write(CLOCK + 1, 0x81, 1);
    probe.advance(5 * SECOND);
    probe.write(CLOCK + 1, 0x01, 1);
    probe.advance(SECOND);
    expect(probe.read(CLOCK)).toBe(0x0002_0000);
  });
});
