import { expect, test } from "vitest";
import { guest, loaded, Mec, NO_TRAPS, poweredOn, RAM, store } from "../../test/mec.ts";

/** Steps of 10 cycles: 100 to the interrupt, and 20 more to the reset. */
const SETTING = (19 << 24) | (9 << 16) | 99;

test("it runs from power-on with its longest setting", () => {
  const probe = poweredOn();
  probe.advance(2 ** 24 - 1);
  expect(probe.awaitInterrupt(10)).toEqual({ level: 15, cycle: 2 ** 24 });
});

test("it interrupts past the mask, then resets the board and leaves that on record", () => {
  const probe = poweredOn();
  const { resets } = probe.cpu;
  probe.write(Mec.watchdog, SETTING);
  expect(probe.awaitInterrupt(2000)).toEqual({ level: 15, cycle: 1000 });
  probe.advance(199);
  expect(probe.cpu.resets).toBe(resets);
  probe.advance(1);
  expect([probe.cpu.resets, probe.read(Mec.errorStatus)]).toEqual([resets + 1, 0xc000]);
});

test("programming it again puts off the interrupt, and after the interrupt the reset", () => {
  const probe = poweredOn();
  probe.write(Mec.watchdog, SETTING);
  probe.advance(999);
  probe.write(Mec.watchdog, SETTING);
  expect(probe.awaitInterrupt(2000).cycle).toBe(1999);
  probe.write(Mec.watchdog, SETTING);
  expect([probe.awaitInterrupt(2000).cycle, probe.read(Mec.errorStatus)]).toEqual([2999, 0]);
});

test("the trap door disables it, but not once it has been programmed", () => {
  const probe = poweredOn();
  probe.write(Mec.trapDoor, 0);
  expect(probe.machine.isAsleep).toBe(true);
  probe.write(Mec.watchdog, SETTING);
  probe.write(Mec.trapDoor, 0);
  expect(probe.awaitInterrupt(2000)).toEqual({ level: 15, cycle: 1000 });
});

test("a loader leaves it disabled", () => {
  const probe = loaded();
  expect([probe.machine.run({ for: "1h" }).kind, probe.read(Mec.pending)]).toEqual(["time-limit", 0]);
});

test("it restarts a boot program that hangs with traps disabled", () => {
  const source = `
    set ${Mec.errorStatus}, %o0; ld [%o0], %o0
    tst %o0; tnz 0
    ${store(Mec.watchdog, SETTING)}
    ba,a .`;
  const machine = guest(source, 0);
  expect([machine.run({ for: "1s" }).kind, machine.cpu.readRegister("o0")]).toEqual(["exit", 0xc000]);
});

test("its reset ends a program that was loaded into RAM, with the reason", () => {
  const machine = guest(`${NO_TRAPS}; ${store(Mec.watchdog, SETTING)}; ba,a .`, RAM);
  expect(machine.run({ for: "1s" }).reason).toBe("a watchdog reset found no program at 0x00000000");
});
