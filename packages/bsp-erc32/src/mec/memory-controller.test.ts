import { describe, expect, test } from "vitest";
import { guest, loaded, Mec, NO_TRAPS, poweredOn, RAM, setBits, store } from "../../test/mec.ts";

const BLOCK_PROTECTION = 1 << 3;
const [USER, SUPERVISOR] = [1 << 23, 1 << 24];
const wordOf = (address) => (address - RAM) / 4;

test("a loader records 16 MiB of RAM and of PROM, in the codes of RTEMS's erc32.h", () => {
  const configuration = loaded().read(Mec.memoryConfiguration);
  expect([(configuration >> 10) & 7, (configuration >> 18) & 7]).toEqual([6, 7]);
});

test.each([
  ["memoryConfiguration", 0x0016_1000],
  ["ioConfiguration", 0x3f3f_3f3f],
  ["segment2Base", 0x01ff_ffff],
  ["segment2End", 0x007f_ffff],
])("%s reads back", (name, value) => {
  const probe = loaded();
  probe.write(Mec[name], value);
  expect(probe.read(Mec[name])).toBe(value);
});

describe("wait states", () => {
  function cost(probe, kind, address, size) {
    const before = probe.machine.cycles;
    probe.bus[kind](address, size, size === 8 ? 0n : 0);
    return probe.machine.cycles - before;
  }
  const costs = (probe) => [
    cost(probe, "read", RAM, 4),
    cost(probe, "write", RAM, 4),
    cost(probe, "read", 0, 4),
  ];

  test("are at their most after a reset, and none after a loader", () => {
    expect(costs(poweredOn())).toEqual([3, 3, 15]);
    expect(costs(loaded())).toEqual([0, 0, 0]);
  });

  test("follow the register, with more for part of a word and for two", () => {
    const probe = loaded();
    probe.write(Mec.waitStates, (7 << 4) | (2 << 2) | 1);
    expect(costs(probe)).toEqual([1, 2, 7]);
    expect([1, 2, 8].map((size) => cost(probe, "write", RAM, size))).toEqual([5, 5, 5]);
    expect(cost(probe, "read", RAM, 8)).toBe(2);
  });

  test("slow down code that is already compiled, by as much as interpreted code", () => {
    const run = (tier, waitStates) => {
      const source = `${NO_TRAPS}
        set ${RAM + 0x1000}, %o1
        call work; nop
        ${store(Mec.waitStates, waitStates)}
        call work; nop
        ta 0
        work: set 2000, %o0
        1: ld [%o1], %o2; deccc %o0; bne 1b; st %o0, [%o1]
        retl; nop`;
      const machine = guest(source, RAM, tier);
      expect(machine.run({ for: "1s" }).kind).toBe("exit");
      expect(machine.statistics.regionsCompiled > 0).toBe(tier === "auto");
      return machine.cycles;
    };
    const slow = run("auto", 0xf);
    expect(slow).toBe(run("interpreter", 0xf));
    expect(slow - run("auto", 0)).toBeGreaterThanOrEqual(2000 * 2 * 3);
  });
});

describe("write protection", () => {
  const START = RAM + 0x1004;
  const END = RAM + 0x2004;
  function segment(modes, control) {
    const probe = loaded();
    probe.write(Mec.segment1Base, modes | wordOf(START));
    probe.write(Mec.segment1End, wordOf(END));
    setBits(probe, Mec.control, control);
    const allows = (address, size = 4) => probe.bus.write(address, size, size === 8 ? 1n : 1) === undefined;
    return {
      probe,
      allows,
      edges: () => [START - 1, START, END - 1, END].map((address) => allows(address, 1)),
    };
  }

  test("a segment is all that may be written", () => {
    expect(segment(SUPERVISOR, 0).edges()).toEqual([false, true, true, false]);
  });

  test("with block protection a segment is what may not be written, though it may be read", () => {
    const { probe, edges } = segment(SUPERVISOR, BLOCK_PROTECTION);
    expect(edges()).toEqual([true, false, false, true]);
    expect(probe.read(START)).toBe(0);
  });

  test.each([0, BLOCK_PROTECTION])(
    "a doubleword across a segment's edge is refused, with control bits %i",
    (control) => {
      const { allows } = segment(SUPERVISOR, control);
      expect([allows(START - 4, 8), allows(END - 4, 8)]).toEqual([false, false]);
    },
  );

  test("a segment applies only to its modes", () => {
    const { probe, allows } = segment(USER, BLOCK_PROTECTION);
    expect(allows(START)).toBe(true);
    probe.cpu.isSupervisor = false;
    expect(allows(START)).toBe(false);
  });

  test("the second segment adds to the first", () => {
    const { probe, allows } = segment(SUPERVISOR, 0);
    probe.write(Mec.segment2Base, SUPERVISOR | wordOf(RAM + 0x8000));
    probe.write(Mec.segment2End, 0x7f_ffff);
    expect([START, RAM + 0x7ffc, RAM + 0x8000, RAM + 0xff_fffc].map((at) => allows(at))).toEqual([
      true,
      false,
      true,
      true,
    ]);
  });

  test("it ends when the segment has no mode, or at a reset", () => {
    const cleared = segment(SUPERVISOR, 0);
    cleared.probe.write(Mec.segment1Base, wordOf(START));
    const reset = segment(SUPERVISOR, 0);
    reset.probe.startAt(RAM);
    expect([...cleared.edges(), ...reset.edges()]).not.toContain(false);
  });

  test.each(["interpreter", "auto", "compiler"])(
    "it stops a hot loop at the exact word, in the tier %s",
    (tier) => {
      const guarded = RAM + 0x2_0004;
      const source = `${NO_TRAPS}
      set ${RAM + 0x1_0000}, %o0; call fill; mov 1, %o2
      ${store(Mec.segment1End, wordOf(guarded + 8))}
      ${store(Mec.segment1Base, SUPERVISOR | wordOf(guarded))}
      ${store(Mec.control, BLOCK_PROTECTION)}
      set ${RAM + 0x1_0000}, %o0; call fill; mov 2, %o2
      ta 0
      fill: set 0x8000, %o1
      1: st %o2, [%o0]; deccc %o1; bne 1b; add %o0, 4, %o0
      retl; nop`;
      const machine = guest(source, RAM, tier);
      expect(machine.run({ for: "1s" }).fault).toMatchObject({
        name: "data_access_exception",
        detail: "write at 0x02020004: the memory is write-protected",
        registers: { o0: guarded },
      });
      expect([...machine.readMemory(guarded - 4, 8)]).toEqual([0, 0, 0, 2, 0, 0, 0, 1]);
      const { interpreted, instructions } = machine.statistics;
      expect(interpreted < instructions / 10).toBe(tier !== "interpreter");
    },
  );
});

describe("the fault registers", () => {
  const [VALID, IN_SUPERVISOR, WRITE] = [1 << 2, 1 << 12, 1 << 15];

  test.each([
    ["a read of nothing", "read", 0x0400_0000, true, (4 << 3) | IN_SUPERVISOR],
    ["a user's write to PROM", "write", 0x100, false, (4 << 3) | WRITE],
    ["a protected write", "write", RAM, true, (3 << 3) | IN_SUPERVISOR | WRITE],
    ["a read of no MEC register", "read", Mec.control + 0xfc, true, (6 << 3) | IN_SUPERVISOR],
  ])("record %s, until the status is written", (_, kind, address, isSupervisor, status) => {
    const probe = loaded();
    probe.write(Mec.segment1Base, SUPERVISOR);
    expect(probe.read(Mec.faultStatus)).toBe(0x78);
    probe.cpu.isSupervisor = isSupervisor;
    probe.bus[kind](address, 4, 0);
    probe.cpu.isSupervisor = true;
    expect([probe.read(Mec.faultStatus), probe.read(Mec.failingAddress)]).toEqual([status | VALID, address]);
    probe.write(Mec.faultStatus, 0);
    expect(probe.read(Mec.faultStatus)).toBe(0x78);
  });
});
