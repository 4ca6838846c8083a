import { defineBoard } from "@rtems/machine";
import { Probe } from "@rtems/testing";
import { expect, test } from "vitest";
import { apbuart, leon3 } from "./index.ts";

const [AHB_MASTERS, AHB_SLAVES, APB_SLAVES] = [0xffff_f000, 0xffff_f800, 0x800f_f000];

/** Scans a table as GRLIB software does: every slot, taking those that have a vendor. */
function scan(probe, table, slots, slotBytes, barOffset) {
  return Array.from({ length: slots }, (_, slot) => table + slot * slotBytes)
    .map((at) => [probe.read(at), probe.read(at + barOffset)])
    .filter(([id]) => id >>> 24 !== 0)
    .map(([id, bar]) => {
      const unit = (bar & 15) === 1 ? 0x100 : 0x10_0000;
      const size = (0x1000 - ((bar >> 4) & 0xfff)) * unit;
      return {
        vendor: id >>> 24,
        device: (id >> 12) & 0xfff,
        irq: id & 31,
        type: bar & 15,
        at: (bar >>> 20) * unit,
        size,
      };
    });
}

const boardWith = (extra) => new Probe(defineBoard({ ...leon3, devices: { ...leon3.devices, extra } }));

test("the AHB lists one LEON3, the APB bridge and the RAM", () => {
  const probe = new Probe(leon3);
  expect(scan(probe, AHB_MASTERS, 64, 32, 16)).toMatchObject([{ vendor: 1, device: 0x003 }]);
  expect(scan(probe, AHB_SLAVES, 63, 32, 16)).toMatchObject([
    { vendor: 1, device: 0x006, type: 2, at: 0x8000_0000, size: 2 ** 20 },
    { vendor: 1, type: 2, at: 0x4000_0000, size: 64 * 2 ** 20 },
  ]);
});

test("the bridge lists the UART, the interrupt controller and the timers", () => {
  expect(scan(new Probe(leon3), APB_SLAVES, 16, 8, 4)).toEqual([
    { vendor: 1, device: 0x00c, irq: 3, type: 1, at: 0x100, size: 0x100 },
    { vendor: 1, device: 0x00d, irq: 0, type: 1, at: 0x200, size: 0x100 },
    { vendor: 1, device: 0x011, irq: 8, type: 1, at: 0x300, size: 0x100 },
  ]);
});

test("a user's core is listed if it lies behind the bridge", () => {
  const wheel = {
    size: 0x400,
    amba: { vendor: 0xe1, device: 0xabc, version: 1, irq: 9 },
    create: () => ({}),
  };
  const listed = (at) => scan(boardWith({ ...wheel, at }), APB_SLAVES, 16, 8, 4).slice(3);
  expect(listed(0x8000_0c00)).toEqual([
    { vendor: 0xe1, device: 0xabc, irq: 9, type: 1, at: 0xc00, size: 0x400 },
  ]);
  expect(listed(0x8010_0000)).toEqual([]);
});

test("a core whose place a table cannot express is refused", () => {
  expect(() => boardWith(apbuart({ at: 0x8000_0910, irq: 4 }))).toThrow(
    "cannot list the 256 bytes at 0x80000910",
  );
});

test("the tables answer byte and halfword reads, and ignore writes", () => {
  const probe = new Probe(leon3);
  probe.write(APB_SLAVES, 0);
  expect([0, 1, 2, 3].map((offset) => probe.read(APB_SLAVES + offset, 1))).toEqual([0x01, 0x00, 0xc0, 0x23]);
  expect([probe.read(AHB_MASTERS, 1), probe.read(AHB_MASTERS + 2, 2), probe.read(0xffff_ffff, 1)]).toEqual([
    1, 0x3000, 0,
  ]);
});
