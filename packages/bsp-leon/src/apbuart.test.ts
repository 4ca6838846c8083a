import { defineBoard } from "@rtems/machine";
import { Probe } from "@rtems/testing";
import { expect, test } from "vitest";
import { apbuart, leon3 } from "./index.ts";

const [DATA, STATUS, CONTROL, SCALER] = [0, 4, 8, 12].map((offset) => 0x8000_0100 + offset);
const [DR, TS, TE] = [1, 2, 4];
const [RECEIVE, TRANSMIT, RECEIVE_INTERRUPT, TRANSMIT_INTERRUPT, LOOP_BACK] = [1, 2, 4, 8, 0x80];
/** More than a character takes at 50 MHz. */
const CHARACTER = 5000;

function setUp(control, input = "") {
  const probe = new Probe(leon3);
  probe.write(0x8000_0240, 0xfffe);
  probe.write(CONTROL, control);
  probe.machine.console.write(input);
  probe.advance(CHARACTER);
  return { probe, port: probe.machine.console };
}

test("it is off at power-on, and a loader leaves it on at 38,400 baud", () => {
  const probe = new Probe(leon3);
  expect([probe.read(CONTROL), probe.read(STATUS)]).toEqual([0, TS | TE]);
  probe.startAt(0x4000_0000);
  expect([probe.read(CONTROL), probe.read(SCALER)]).toEqual([RECEIVE | TRANSMIT, 162]);
});

test.each([
  [0, 0],
  [TRANSMIT_INTERRUPT, 3],
])("it sends a word's low byte; with control bits %i the interrupt is %i", (bits, level) => {
  const { probe, port } = setUp(TRANSMIT | bits);
  probe.write(DATA, 0xffff_ff41);
  expect([port.text, probe.read(STATUS), probe.takeInterrupt()]).toEqual(["A", TS | TE, level]);
});

test("it takes byte accesses", () => {
  const { probe, port } = setUp(RECEIVE | TRANSMIT, "x");
  probe.write(DATA + 3, 0x41, 1);
  expect([port.text, probe.read(STATUS + 3, 1), probe.read(DATA + 3, 1)]).toEqual(["A", DR | TS | TE, 0x78]);
});

test("a character waits for the transmitter to be enabled", () => {
  const { probe, port } = setUp(0);
  probe.write(DATA, 0x41);
  expect([port.text, probe.read(STATUS) & TE]).toEqual(["", 0]);
  probe.write(CONTROL, TRANSMIT);
  expect([port.text, probe.read(STATUS) & TE]).toEqual(["A", TE]);
});

test.each([
  [0, 0],
  [RECEIVE_INTERRUPT, 3],
])("it receives without overrun; with control bits %i each byte's interrupt is %i", (bits, level) => {
  const { probe } = setUp(RECEIVE | bits, "hi");
  for (const byte of [0x68, 0x69]) {
    probe.advance(100 * CHARACTER);
    expect([probe.takeInterrupt(), probe.takeInterrupt(), probe.read(STATUS)]).toEqual([
      level,
      0,
      DR | TS | TE,
    ]);
    expect([probe.read(DATA), probe.read(STATUS)]).toEqual([byte, TS | TE]);
  }
});

test("input waits for the receiver, and is announced once when the driver starts", () => {
  const { probe } = setUp(0, "x");
  expect([probe.read(STATUS) & DR, probe.read(DATA)]).toEqual([0, 0]);
  probe.write(CONTROL, RECEIVE | RECEIVE_INTERRUPT);
  expect(probe.takeInterrupt()).toBe(3);
  probe.write(CONTROL, RECEIVE | RECEIVE_INTERRUPT | TRANSMIT);
  expect([probe.takeInterrupt(), probe.read(DATA)]).toEqual([0, 0x78]);
});

test("in loop-back it hears itself and sends nothing", () => {
  const { probe, port } = setUp(RECEIVE | TRANSMIT | RECEIVE_INTERRUPT | LOOP_BACK);
  probe.write(DATA, 0x41);
  expect([probe.takeInterrupt(), probe.read(STATUS) & DR, probe.read(DATA)]).toEqual([3, DR, 0x41]);
  expect([probe.read(STATUS) & DR, port.text]).toEqual([0, ""]);
});

test("a second UART has a port under its own name", () => {
  const devices = { ...leon3.devices, payload: apbuart({ at: 0x8000_0900, irq: 4 }) };
  const probe = new Probe(defineBoard({ ...leon3, devices })).startAt(0x4000_0000);
  probe.write(0x8000_0900, 0x41);
  expect([probe.machine.serialPorts.get("payload").text, probe.machine.console.text]).toEqual(["A", ""]);
});
