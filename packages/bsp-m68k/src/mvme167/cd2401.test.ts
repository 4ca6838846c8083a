import { expect, test } from "vitest";
import { CHARACTER, probeOf, take } from "../../test/programs.ts";
import { mvme167 } from "../index.ts";

const REGISTERS = {
  livr: 0x09,
  ier: 0x11,
  stcr: 0x12,
  ccr: 0x13,
  dmabsts: 0x19,
  csr: 0x1a,
  cmr: 0x1b,
  schr2: 0x1e,
  licr: 0x26,
  rfoc: 0x30,
  atbsts: 0x5f,
  btbsts: 0x5e,
  tftc: 0x80,
  gfrcr: 0x81,
  reoir: 0x84,
  teoir: 0x85,
  tisr: 0x8a,
  tir: 0xec,
  car: 0xee,
  dr: 0xf8,
};
const CHIP = 0xfff4_5000;
const [TRANSMIT_CONTROL, RECEIVE_CONTROL, TRANSMIT_ACKNOWLEDGE] = [0x1e, 0x1f, 0x25].map(
  (at) => 0xfff4_2000 + at,
);

function setUp(channel, level = 2) {
  const probe = probeOf(mvme167);
  const read = (...names) => names.map((name) => probe.read(CHIP + REGISTERS[name], 1));
  const write = (values) => {
    for (const [name, value] of Object.entries(values)) probe.write(CHIP + REGISTERS[name], value, 1);
  };
  for (const control of [TRANSMIT_CONTROL, RECEIVE_CONTROL]) probe.write(control, 0x10 | level, 1);
  write({ car: channel, livr: 0x5c });
  return { probe, read, write, port: (name) => probe.machine.serialPorts.get(name) };
}

test.each([
  [0, "console"],
  [1, "console"],
  [2, "tty2"],
  [3, "tty3"],
])("a driver that polls sends on channel %i to %s", (channel, name) => {
  const { probe, read, write, port } = setUp(channel, 0);
  write({ ier: 1, car: 3 - channel });
  expect([probe.read(TRANSMIT_CONTROL, 1), take(probe), read("tir")]).toEqual([
    0x30,
    undefined,
    [0x88 + channel],
  ]);
  expect([probe.read(TRANSMIT_ACKNOWLEDGE, 1), read("licr", "tftc", "tisr")]).toEqual([
    0x5e,
    [channel << 2, 16, 3],
  ]);
  write({ dr: 0x41, ier: 0, teoir: 0 });
  expect([port(name).text, probe.read(TRANSMIT_CONTROL, 1), read("licr")]).toEqual([
    "A",
    0x10,
    [(3 - channel) << 2],
  ]);
});

test("each received byte interrupts once, while the receiver is on", () => {
  const { probe, read, write, port } = setUp(2);
  write({ ier: 8, ccr: 1 });
  port("tty2").write("hi");
  probe.advance(CHARACTER);
  expect([take(probe), read("csr", "rfoc")]).toEqual([undefined, [0x08, 0]]);
  write({ ccr: 2, car: 0 });
  for (const byte of [0x68, 0x69]) {
    probe.advance(CHARACTER);
    expect([take(probe), take(probe), read("licr", "rfoc", "dr")]).toEqual([
      [2, 0x5f],
      undefined,
      [8, 1, byte],
    ]);
    write({ reoir: 0 });
    expect(take(probe)).toBeUndefined();
  }
});

test("the PCCchip2 can give its own vector instead", () => {
  const { probe, write } = setUp(0);
  probe.write(TRANSMIT_CONTROL, 0x1b, 1);
  write({ livr: 0x80, ier: 2 });
  expect(take(probe)).toEqual([3, 0x5e]);
});

function queue({ probe, write }, buffer, address, count) {
  probe.write(CHIP + 0x50 + 4 * buffer, address >>> 16, 2);
  probe.write(CHIP + 0x52 + 4 * buffer, address & 0xffff, 2);
  probe.write(CHIP + 0x5a - 2 * buffer, count, 2);
  write({ [buffer ? "btbsts" : "atbsts"]: 3 });
}

test("DMA sends buffers A and B in turn, and reports the end of each and then an empty transmitter", () => {
  const chip = setUp(1);
  const { probe, read, write, port } = chip;
  probe.machine.writeMemory(0x12_3400, new TextEncoder().encode("onetwo"));
  write({ ccr: 0x40, cmr: 0x42, ier: 1 });
  queue(chip, 1, 0x12_3403, 3);
  queue(chip, 0, 0x12_3400, 3);
  expect([port("console").text, take(probe)]).toEqual(["", undefined]);
  write({ ccr: 0x2a });
  expect([port("console").text, read("atbsts", "btbsts", "dmabsts")]).toEqual(["onetwo", [0x22, 0x22, 0]]);
  for (const status of [0x20, 0x28]) {
    expect([take(probe), read("tisr")]).toEqual([[2, 0x5e], [status]]);
    write({ teoir: 8 });
  }
  expect(take(probe)).toBeUndefined();
  write({ ier: 2 });
  expect([take(probe), read("tisr")]).toEqual([[2, 0x5e], [2]]);
});

test("DMA from where there is no memory is reported as a bus error", () => {
  const chip = setUp(0);
  chip.write({ cmr: 0x42, ier: 1 });
  queue(chip, 0, 0x4000_0000, 1);
  expect([take(chip.probe), chip.read("tisr", "dmabsts")]).toEqual([
    [2, 0x5e],
    [0x80, 8],
  ]);
});

test("receiving by DMA stops the run, since it is not simulated", () => {
  const { probe, write } = setUp(3);
  write({ cmr: 0x82 });
  expect(probe.advance(1).reason).toBe("cd2401 cannot receive by DMA, which channel 3 is set to do");
});

test("it sends a special character, and resets on command", () => {
  const { read, write, port } = setUp(0);
  write({ schr2: 0x13, stcr: 0x0a, gfrcr: 0, ccr: 0x10 });
  expect([port("console").text, read("gfrcr", "csr", "livr", "ccr")]).toEqual(["\x13", [7, 0, 0, 0]]);
});
