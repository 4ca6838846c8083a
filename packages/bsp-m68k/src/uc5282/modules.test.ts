import { Probe } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { CHARACTER, probeOf, take, withWire } from "../../test/programs.ts";
import { uC5282 } from "../index.ts";

const IPSBAR = 0x4000_0000;
const INTC = IPSBAR + 0xc00;
const [PENDING, MASK, FORCE, CONTROLS] = [0, 8, 0x10, 0x40].map((offset) => INTC + offset);

/** Gives sources their control bytes, and unmasks everything. */
function routed(controls, probe = probeOf(uC5282)) {
  for (const [source, control] of Object.entries(controls))
    probe.write(CONTROLS + Number(source), control, 1);
  probe.write(MASK, 0);
  probe.write(MASK + 4, 0);
  return probe;
}

describe("the interrupt controllers", () => {
  test("a request follows its line and its mask", () => {
    const { probe, line } = withWire(uC5282, 40);
    probe.write(CONTROLS + 40, 0o32, 1);
    line.raise();
    expect([probe.read(PENDING), take(probe)]).toEqual([0x100, undefined]);
    probe.write(MASK, ~0x100);
    expect([take(probe), probe.read(INTC + 0x18, 2), line.isNonMaskable]).toEqual([[3, 104], 0x0832, false]);
    probe.write(CONTROLS + 40, 0o70, 1);
    expect(line.isNonMaskable).toBe(true);
    line.lower();
    expect([probe.read(PENDING), take(probe)]).toEqual([0, undefined]);
  });

  test("setting the lowest mask bit sets them all, as at power-on", () => {
    const probe = routed({});
    probe.write(MASK + 7, 1, 1);
    expect([probe.read(MASK), probe.read(MASK + 4)]).toEqual([0xffff_ffff, 0xffff_ffff]);
    expect([new Probe(uC5282).read(MASK + 4), probeOf(uC5282).read(MASK + 4)]).toEqual([
      0xffff_ffff, 0xffff_fffe,
    ]);
  });

  test("forced requests ignore the mask, and rank by level and priority with the fixed sources in the middle", () => {
    const probe = probeOf(uC5282);
    for (const [source, control] of [
      [8, 0o43],
      [9, 0o50],
      [10, 0o44],
      [11, 0o07],
    ])
      probe.write(CONTROLS + source, control, 1);
    let forced = 0xf10;
    probe.write(FORCE + 4, forced);
    expect([0xe0, 0xf0, 0xe4].map((offset) => probe.read(INTC + offset, 1))).toEqual([73, 74, 0]);
    for (const [level, source] of [
      [5, 9],
      [4, 10],
      [4, 4],
      [4, 8],
    ]) {
      expect(take(probe)).toEqual([level, 64 + source]);
      forced &= ~(1 << source);
      probe.write(FORCE + 4, forced);
    }
    expect(take(probe)).toBeUndefined();
  });

  test("the second has vectors from 128, and yields to the first", () => {
    const { probe, line } = withWire(uC5282, 64 + 8);
    probe.write(CONTROLS + 0x108, 0o27, 1);
    probe.write(MASK + 0x104, 0);
    line.raise();
    expect(take(probe)).toEqual([2, 136]);
    probe.write(FORCE + 4, 1 << 2);
    expect(take(probe)).toEqual([2, 66]);
  });
});

describe("a PIT", () => {
  test.each([0, 1, 2, 3])("number %i interrupts each period until its flag is cleared", (number) => {
    const pit = IPSBAR + 0x15_0000 + number * 0x1_0000;
    const probe = routed({ [55 + number]: 0o40 });
    probe.write(pit, 0x021a, 2);
    probe.write(pit + 2, 99, 2);
    probe.write(pit, 0x020b, 2);
    probe.advance(799);
    expect([probe.read(pit + 4, 2), take(probe)]).toEqual([0, undefined]);
    probe.advance(1);
    expect([probe.read(pit, 2), probe.read(pit + 4, 2), take(probe)]).toEqual([
      0x020f,
      99,
      [4, 119 + number],
    ]);
    probe.advance(3);
    probe.write(pit, 0x020f, 2);
    expect(probe.awaitInterrupt(900)).toEqual({ level: 4, cycle: 1600 });
  });

  test("without reload it runs free, and without overwrite a new modulus waits", () => {
    const pit = IPSBAR + 0x15_0000;
    const probe = routed({ 55: 0o40 });
    probe.write(pit + 2, 5, 2);
    probe.write(pit + 1, 1, 1);
    probe.advance(2 * 0x1_0001);
    expect([probe.read(pit, 2), probe.read(pit + 4, 2), take(probe)]).toEqual([5, 0xfffe, undefined]);
  });
});

test.each([
  [0, 0x0313, 4, 11],
  [3, 0x011d, 32, 1],
])("DMA timer %i in mode %i counts up to its reference", (number, mode, period, afterwards) => {
  const timer = IPSBAR + 0x400 + 0x40 * number;
  const probe = routed({ [19 + number]: 0o20 });
  probe.write(timer + 4, 9);
  probe.write(timer, mode, 2);
  expect(probe.awaitInterrupt(1000)).toEqual({ level: 2, cycle: 10 * period });
  probe.advance(period);
  expect([probe.read(timer + 12), probe.read(timer + 3, 1)]).toEqual([afterwards, 2]);
  probe.write(timer + 3, 2, 1);
  probe.write(timer, 0, 2);
  probe.advance(1000);
  expect([probe.read(timer + 12), take(probe)]).toEqual([0, undefined]);
});

describe("a UART", () => {
  const [MODE, STATUS, COMMAND, DATA, INTERRUPTS] = [0, 4, 8, 12, 20].map(
    (offset) => IPSBAR + 0x200 + offset,
  );

  test.each([
    [0, "console"],
    [1, "uart1"],
    [2, "uart2"],
  ])("number %i is the port %s, and interrupts for what its mask lets through", (number, name) => {
    const probe = routed({ [13 + number]: 0o30 });
    const [port, offset] = [probe.machine.serialPorts.get(name), 0x40 * number];
    probe.write(DATA + offset, 0x41, 1);
    probe.write(INTERRUPTS + offset, 2, 1);
    expect([port.text, probe.read(STATUS + offset, 1), take(probe)]).toEqual(["A", 0x0c, undefined]);
    port.write("x");
    probe.advance(CHARACTER);
    expect([take(probe), probe.read(INTERRUPTS + offset, 1)]).toEqual([[3, 77 + number], 3]);
    expect([probe.read(DATA + offset, 1), take(probe)]).toEqual([0x78, undefined]);
    probe.write(INTERRUPTS + offset, 1, 1);
    expect(take(probe)).toEqual([3, 77 + number]);
  });

  test.each([[[0x0a]], [[0x20, 0x30]]])("after the commands %j it is off, and input waits", (commands) => {
    const probe = probeOf(uC5282);
    const port = probe.machine.serialPorts.get("uart1");
    for (const command of commands) probe.write(COMMAND + 0x40, command, 1);
    probe.write(DATA + 0x40, 0x41, 1);
    port.write("x");
    probe.advance(CHARACTER);
    expect([port.text, probe.read(STATUS + 0x40, 1)]).toEqual(["", 0]);
    probe.write(COMMAND + 0x40, 1, 1);
    expect([probe.read(STATUS + 0x40, 1), probe.read(DATA + 0x40, 1)]).toEqual([1, 0x78]);
  });

  test("the console can still send after that, as RTEMS needs when it has exited", () => {
    const probe = probeOf(uC5282);
    probe.write(COMMAND, 0x0a, 1);
    probe.write(DATA, 0x41, 1);
    expect([probe.read(STATUS, 1), probe.machine.console.text]).toEqual([0x0c, "A"]);
  });

  test("its two mode registers share an address, and the second can loop it back", () => {
    const probe = probeOf(uC5282);
    for (const [address, value] of [
      [MODE, 0x13],
      [MODE, 0x87],
      [COMMAND, 0x10],
      [DATA, 0x41],
    ])
      probe.write(address, value, 1);
    expect([MODE, MODE, MODE, DATA].map((address) => probe.read(address, 1))).toEqual([
      0x13, 0x87, 0x87, 0x41,
    ]);
    expect(probe.machine.console.text).toBe("");
  });
});

test("an edge port pin interrupts while it is low, or from an edge until its flag is cleared", () => {
  const port = IPSBAR + 0x13_0000;
  const probe = routed({});
  probe.write(port + 2, 0x2020, 2);
  probe.write(port + 4, 0, 1);
  expect([take(probe), probe.read(port + 5, 1)]).toEqual([[5, 69], 0xde]);
  probe.write(port, 1 << 10, 2);
  expect(take(probe)).toBeUndefined();
  for (const level of [0x20, 0]) probe.write(port + 4, level, 1);
  expect([take(probe), probe.read(port + 6, 1)]).toEqual([[5, 69], 0x20]);
  probe.write(port + 6, 0x20, 1);
  expect(take(probe)).toBeUndefined();
});

test("the watchdog is off after the loader; once on, it cannot be stopped and must be serviced", () => {
  const watchdog = IPSBAR + 0x14_0000;
  const probe = probeOf(uC5282);
  expect([new Probe(uC5282).read(watchdog, 2), probe.advance(2 ** 30).kind]).toEqual([0xf, "time-limit"]);
  probe.write(watchdog, 0x0001_0009);
  probe.write(watchdog, 0, 2);
  probe.advance(9 * 8192);
  for (const key of [0x5555, 0xaaaa]) probe.write(watchdog + 6, key, 2);
  expect(probe.advance(9 * 8192).kind).toBe("time-limit");
  probe.write(watchdog + 6, 0xaaaa, 2);
  expect(probe.advance(8192).reason).toMatch(/^a watchdog reset/);
});

test("a port's output can be set and cleared, and its inputs read high", () => {
  const port = IPSBAR + 0x10_0003;
  const probe = probeOf(uC5282);
  for (const [offset, value] of [
    [0x14, 0x0f],
    [0, 0x03],
    [0x28, 0x04],
    [0x3c, 0xfe],
  ])
    probe.write(port + offset, value, 1);
  expect([probe.read(port, 1), probe.read(port + 0x28, 1)]).toEqual([0x06, 0xf6]);
});

test("the system modules report power-on and a locked clock, and hold the chip selects", () => {
  const probe = probeOf(uC5282);
  probe.write(IPSBAR + 0x8c, 0x3000, 2);
  const registers = [
    [0x11_0001, 1],
    [0x12_0000, 2],
    [0x12_0002, 1],
    [0x8c, 2],
  ];
  expect(registers.map(([offset, width]) => probe.read(IPSBAR + offset, width))).toEqual([
    8, 0x2000, 0xf8, 0x3000,
  ]);
});

test.each([
  [0x11_0000, 0x80, 1, /^a software reset/],
  [0, 0x8000_0001, 4, /^IPSBAR was set to 0x80000001, but the peripherals cannot leave 0x40000000$/],
])("writing register %i with %i ends the run", (offset, value, width, reason) => {
  const probe = probeOf(uC5282);
  probe.write(IPSBAR + offset, value, width);
  expect(probe.advance(1).reason).toMatch(reason);
});
