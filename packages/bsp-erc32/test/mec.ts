import { createMachine, type Machine, type Tier } from "@rtems/machine";
import { assembleSparc, imageAt, Probe } from "@rtems/testing";
import { erc32 } from "../src/index.ts";

export const RAM = 0x0200_0000;

/** The addresses in RTEMS's `ERC32_Register_Map`. */
export const Mec = {
  control: 0x01f8_0000,
  softwareReset: 0x01f8_0004,
  powerDown: 0x01f8_0008,
  memoryConfiguration: 0x01f8_0010,
  ioConfiguration: 0x01f8_0014,
  waitStates: 0x01f8_0018,
  segment1Base: 0x01f8_0020,
  segment1End: 0x01f8_0024,
  segment2Base: 0x01f8_0028,
  segment2End: 0x01f8_002c,
  shape: 0x01f8_0044,
  pending: 0x01f8_0048,
  mask: 0x01f8_004c,
  clear: 0x01f8_0050,
  force: 0x01f8_0054,
  watchdog: 0x01f8_0060,
  trapDoor: 0x01f8_0064,
  clockCounter: 0x01f8_0080,
  clockScaler: 0x01f8_0084,
  timerCounter: 0x01f8_0088,
  timerScaler: 0x01f8_008c,
  timerControl: 0x01f8_0098,
  faultStatus: 0x01f8_00a0,
  failingAddress: 0x01f8_00a4,
  errorStatus: 0x01f8_00b0,
  testControl: 0x01f8_00d0,
  uartA: 0x01f8_00e0,
  uartB: 0x01f8_00e4,
  uartStatus: 0x01f8_00e8,
} as const;

/** The board at power-on, with a program in its PROM. */
export const poweredOn = (): Probe => new Probe(erc32).startAt(0);

/** The board as a loader leaves it. */
export const loaded = (): Probe => new Probe(erc32).startAt(RAM);

export function setBits(probe: Probe, address: number, bits: number): void {
  probe.write(address, probe.read(address) | bits);
}

/** Assembly for a store, which uses %g6 and %g7. */
export const store = (address: number, value: number): string =>
  `set ${address}, %g6; set ${value}, %g7; st %g7, [%g6]`;

/** Assembly that disables traps, so that `ta 0` or an error ends the run. */
export const NO_TRAPS = "wr %g0, 0x80, %psr; nop; nop; nop";

export function guest(source: string, origin: number = RAM, tier: Tier = "auto"): Machine {
  return createMachine(erc32, { tier }).load(imageAt(origin, assembleSparc(source, origin)));
}
