import { expect, test } from "vitest";
import { hex, toBytes, toCycles, toHertz } from "./units.ts";

test("sizes count in powers of two", () => {
  expect([512, "512B", "4KiB", "1.5MiB", "1GiB"].map(toBytes)).toEqual([512, 512, 4096, 1_572_864, 2 ** 30]);
});

test("frequencies count in powers of ten, and are whole", () => {
  expect([50, "1Hz", "32.768kHz", "16.6MHz", "1GHz"].map(toHertz)).toEqual([50, 1, 32_768, 16_600_000, 1e9]);
});

test.each([
  ["20ns", 1],
  ["29ns", 1],
  ["31ns", 2],
  ["1us", 50],
  ["0.1ms", 5000],
  [".5s", 25e6],
  ["1e-3s", 50_000],
  ["2 min", 6e9],
  ["24h", 4.32e12],
  ["0s", 0],
  [{ cycles: 7 }, 7],
])("%j is %d cycles at 50 MHz", (duration, cycles) => {
  expect(toCycles(duration, 50e6)).toBe(cycles);
});

test.each(["10", 10, "", "s", "-1s", "1S", "1sec", "1.2.3s", "1e999s", "1constructor"])(
  "%j is no duration, and the error lists the units",
  (duration) => {
    expect(() => toCycles(duration, 1e6)).toThrow(/is not a duration.*ns, us, ms, s, min, h/);
  },
);

test("other quantities that make no sense are refused", () => {
  expect(() => toCycles({ cycles: -1 }, 1e6)).toThrow(RangeError);
  expect(() => toCycles({ cycles: Number.NaN }, 1e6)).toThrow(RangeError);
  expect(() => toBytes("16MB")).toThrow(/"16MB" is not a size.*MiB/);
  expect(() => toBytes(-1)).toThrow(RangeError);
  expect(() => toHertz("50mhz")).toThrow(/is not a frequency/);
  expect(() => toHertz(Infinity)).toThrow(RangeError);
});

test("addresses are written with eight digits or more", () => {
  expect([0x1f, 0xffff_ffff, 2n ** 40n].map(hex)).toEqual(["0x0000001f", "0xffffffff", "0x10000000000"]);
});
