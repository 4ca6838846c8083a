import { m68kModels } from "@rtems/cpu-m68k";
import { describe, expect, test } from "vitest";
import { CHARACTER, probeOf, run, take, withModel, withWire } from "../../test/programs.ts";
import { gen68k, plainTimer } from "../index.ts";

const [DATA, STATUS, UART_CONTROL] = [0, 4, 8].map((offset) => 0xff_0000 + offset);
const [PERIOD, CONTROL, REMAINING, UPTIME] = [0, 4, 8, 12].map((offset) => 0xff_0100 + offset);
const [PENDING, ENABLE, RAISE, CLEAR, VECTORS] = [0, 4, 8, 12, 0x20].map((offset) => 0xff_0200 + offset);
const EXIT = 0xff_0300;
const [RUN, REPEAT, INTERRUPT] = [1, 2, 4];
const exit = (code) => ({ kind: "exit", fatal: { source: 5, code } });

describe("the interrupt controller", () => {
  test("takes the highest enabled request first, and clears each that it takes", () => {
    const probe = probeOf(gen68k);
    probe.write(RAISE, 0b1100_0111);
    expect([probe.read(PENDING), take(probe)]).toEqual([0b1100_0110, undefined]);
    probe.write(ENABLE, 0b1000_0110);
    probe.write(CLEAR, 0b0000_0010);
    expect([take(probe), take(probe), take(probe)]).toEqual([[7, undefined], [2, undefined], undefined]);
    expect(probe.read(PENDING)).toBe(0b0100_0000);
  });

  test("keeps a request that a device holds, and gives the line's vector", () => {
    const { probe, line } = withWire(gen68k, 4);
    probe.write(ENABLE, 0xfe);
    probe.write(VECTORS + 16, 0x90);
    line.raise();
    expect([take(probe), take(probe)]).toEqual([
      [4, 0x90],
      [4, 0x90],
    ]);
    line.lower();
    expect(take(probe)).toBeUndefined();
  });

  test("has no line 8", () => {
    expect(() => withWire(gen68k, 8)).toThrow(/line 8, which the controller lacks/);
  });
});

test("the UART sends a byte, and interrupts for as long as one is waiting", () => {
  const probe = probeOf(gen68k);
  probe.write(ENABLE, 0xfe);
  probe.write(DATA, 0x141);
  probe.write(DATA + 3, 0x42, 1);
  probe.machine.console.write("x");
  probe.advance(CHARACTER);
  expect([probe.machine.console.text, probe.read(STATUS), take(probe)]).toEqual(["AB", 3, undefined]);
  probe.write(UART_CONTROL, 1);
  expect([probe.takeInterrupt(), probe.read(DATA), probe.read(STATUS), take(probe)]).toEqual([
    3,
    0x78,
    2,
    undefined,
  ]);
});

test.each([
  [REPEAT, { level: 5, cycle: 5000 }],
  [0, undefined],
])("the timer counts microseconds, with the repeat bit %i", (repeat, second) => {
  const probe = probeOf(gen68k);
  probe.write(ENABLE, 0xfe);
  probe.write(PERIOD, 100);
  probe.write(CONTROL, RUN | INTERRUPT | repeat);
  probe.advance(30 * 25);
  expect([probe.read(REMAINING), probe.read(UPTIME)]).toEqual([70, 30]);
  expect([probe.awaitInterrupt(3000), probe.awaitInterrupt(3000)]).toEqual([
    { level: 5, cycle: 2500 },
    second,
  ]);
  expect(probe.read(CONTROL) & RUN).toBe(repeat ? RUN : 0);
});

test("the exit port takes its status in two words", () => {
  const probe = probeOf(gen68k);
  probe.write(EXIT, 0x1234, 2);
  expect(probe.advance(1).kind).toBe("time-limit");
  probe.write(EXIT + 2, 0x5678, 2);
  expect(probe.advance(1)).toEqual(exit(0x1234_5678));
});

const put = (value, address) => `move.l #${value},d0; move.l d0,${address}`;

test.each(Object.keys(m68kModels))("%s boots from its vectors, prints, takes a tick and exits", (model) => {
  const source = `dc.l 0x8000, start; .org ${4 * 29}; dc.l tick; .org 0x400
    start: move.l sp,d7; ${put(0x21, DATA)}; ${put(0xfe, ENABLE)}; ${put(50, PERIOD)}; ${put(RUN | INTERRUPT, CONTROL)}
    stop #0x2000
    tick: move.l d7,${EXIT}`;
  const { stop, text } = run(withModel(gen68k, model), source, { origin: 0 });
  expect([text, stop]).toEqual(["!", exit(0x8000)]);
});

const REPORT_STACK = `move.l sp,${EXIT}`;

test.each([
  ["vectors and no entry point", `dc.l 0x8000, 8; ${REPORT_STACK}`, 0, undefined, 0x8000],
  ["vectors that lead to its entry point", `dc.l 0x8000, 8; ${REPORT_STACK}`, 0, 8, 0x8000],
  ["vectors and another entry point", `dc.l 0x8000, 8; nop; ${REPORT_STACK}`, 0, 10, 0xf0_0000],
  ["code at 0", `nop; ${REPORT_STACK}`, 0, 0, 0xf0_0000],
  ["code at 0 that begins like a stack pointer", `ori.w #0x700,sr; ${REPORT_STACK}`, 0, 0, 0xf0_0000],
  ["nothing at 0", REPORT_STACK, 0x1000, 0x1000, 0xf0_0000],
])("an image with %s gets the right stack", (_, source, origin, entry, stack) => {
  expect(run(gen68k, source, { origin, change: (image) => ({ ...image, entry }) }).stop).toEqual(exit(stack));
});

test("a fatal halt ends the run with its code, although the timer runs", () => {
  const ticking = `${put(0xfe, ENABLE)}; ${put(50, PERIOD)}; ${put(RUN | REPEAT | INTERRUPT, CONTROL)}`;
  const { stop } = run(gen68k, `${ticking}; move.l #0xdead,d0; stop #0x2700`);
  expect(stop).toMatchObject({ kind: "halt", reason: expect.stringMatching(/stop.*0x0000dead/) });
});

test("but a timer on line 7 wakes it", () => {
  const board = { ...gen68k, devices: { ...gen68k.devices, timer: plainTimer({ at: PERIOD, irq: 7 }) } };
  const source = `${put("nmi", 4 * 31)}; ${put(0x80, ENABLE)}; ${put(50, PERIOD)}; ${put(RUN | INTERRUPT, CONTROL)}
    stop #0x2700; nmi: ${put(7, EXIT)}`;
  expect(run(board, source).stop).toEqual(exit(7));
});
