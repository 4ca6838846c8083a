import { describe, expect, test } from "vitest";
import { loaded, Mec } from "../../test/mec.ts";

const BOTH_EMPTY = 0x6_0006;
/** More than a character takes at 14 MHz. */
const CHARACTER = 1300;

describe.each([
  { name: "console", other: "uartB", data: Mec.uartA, ready: 1, level: 4 },
  { name: "uartB", other: "console", data: Mec.uartB, ready: 1 << 16, level: 5 },
])("the UART of the port $name", ({ name, other, data, ready, level }) => {
  function setUp(input = "", mask = 0) {
    const probe = loaded();
    const port = probe.machine.serialPorts.get(name);
    probe.write(Mec.mask, mask);
    port.write(input);
    probe.advance(CHARACTER);
    return { probe, port };
  }

  test("sends to its own port, and interrupts when it is ready for more", () => {
    const { probe, port } = setUp();
    probe.write(data, 0x41);
    expect([port.text, probe.machine.serialPorts.get(other).text]).toEqual(["A", ""]);
    expect([probe.read(Mec.uartStatus), probe.takeInterrupt()]).toEqual([BOTH_EMPTY, level]);
  });

  test("shows data ready and interrupts for each byte, and never overruns", () => {
    const { probe } = setUp("hi");
    for (const byte of [0x68, 0x69]) {
      probe.advance(100 * CHARACTER);
      expect([probe.takeInterrupt(), probe.read(Mec.uartStatus)]).toEqual([level, BOTH_EMPTY | ready]);
      expect([probe.read(data), probe.read(Mec.uartStatus)]).toEqual([0x700 | byte, BOTH_EMPTY]);
    }
    expect(probe.awaitInterrupt(2 * CHARACTER)).toBeUndefined();
  });

  test("answers byte reads", () => {
    const { probe } = setUp("x");
    expect([probe.read(Mec.uartStatus + (ready === 1 ? 3 : 1), 1), probe.read(data + 3, 1)]).toEqual([
      7, 0x78,
    ]);
  });

  test("keeps its byte from user mode", () => {
    const { probe, port } = setUp("x");
    probe.cpu.isSupervisor = false;
    expect([probe.bus.read(data, 4).cause, port.unread]).toEqual(["refused", 1]);
  });

  test("announces a byte that came before the driver", () => {
    const { probe } = setUp("x", 0x7ffe);
    probe.write(Mec.clear, 1 << level);
    probe.write(Mec.mask, 0);
    expect(probe.takeInterrupt()).toBe(level);
  });

  // RTEMS's handler empties the receiver, does its work, and only then clears the level.
  test("announces a byte again if its request was cleared unseen", () => {
    const { probe } = setUp("x");
    probe.write(Mec.clear, 1 << level);
    expect(probe.read(Mec.pending)).toBe(0);
    expect(probe.awaitInterrupt(CHARACTER)?.level).toBe(level);
  });

  test("does not announce a byte again that was cleared and then read", () => {
    const { probe } = setUp("x");
    probe.write(Mec.clear, 1 << level);
    probe.read(data);
    expect(probe.awaitInterrupt(2 * CHARACTER)).toBeUndefined();
  });

  test("keeps its input when the driver clears errors", () => {
    const { probe } = setUp("x");
    probe.write(Mec.uartStatus, 0x80_0080);
    expect([probe.advance(1).kind, probe.read(data) & 0xff]).toEqual(["time-limit", 0x78]);
  });
});
