import { describe, expect, test } from "vitest";
import { Exception } from "../control.ts";
import { Calculation } from "./calculation.ts";
import { fromLongs } from "./extended.ts";
import { Formats } from "./formats.ts";

const { snan, operr, ovfl, unfl, inex1, inex2 } = Exception;
const [RZ, RM, RP, SINGLE] = [0x10, 0x20, 0x30, 0x40];

const longs = (text) => [...text.split(" "), "0", "0"].slice(0, 3).map((long) => Number.parseInt(long, 16));

describe("reading", () => {
  test.each([
    ["byte", "1280", "c0060000 80000000 0", 0],
    ["word", "ffff0003", "40000000 c0000000 0", 0],
    ["long", "80000000", "c01e0000 80000000 0", 0],
    ["single", "3fc00000", "3fff0000 c0000000 0", 0],
    ["single", "80000001", "bf6a0000 80000000 0", 0],
    ["single", "7f800001", "7fff0000 00000100 0", 0],
    ["double", "0 1", "3bcd0000 80000000 0", 0],
    ["double", "fff00000 0", "ffff0000 0 0", 0],
    ["extended", "3fffabcd 0 1", "3fff0000 0 1", 0],
    ["packed", "00020001 25000000 0", "40050000 fa000000 0", 0],
    ["packed", "40010001 0 0", "3ffb0000 cccccccc cccccccd", inex1],
    ["packed", "c1230001 23456789 12345678", "be660000 d0ed23e8 d14035bc", inex1],
    ["packed", "81230000 0 0", "80000000 0 0", 0],
    ["packed", "7fff0000 12345678 0", "7fff0000 12345678 0", 0],
    ["packed", "0000000f 0 0", "40020000 f0000000 0", 0],
  ])("%s %s", (format, image, expected, exceptions) => {
    const unit = new Calculation(SINGLE);
    expect(Formats[format].read(unit, longs(image))).toEqual(fromLongs(longs(expected)));
    expect(unit.exceptions).toBe(exceptions);
  });
});

function checkWrite(format, value, fpcr, expected, exceptions, kFactor = 0) {
  const unit = new Calculation(fpcr);
  expect(Formats[format].write(unit, fromLongs(longs(value)), kFactor)).toEqual(longs(expected));
  expect(unit.exceptions).toBe(exceptions);
}

describe("writing", () => {
  test.each([
    ["byte", "c0060000 80000000 0", 0, "80", 0],
    ["byte", "40050000 ff000000 0", 0, "7f", operr],
    ["byte", "40050000 ff000000 0", RZ, "7f", inex2],
    ["word", "ffff0000 0 0", 0, "8000", operr],
    ["word", "7fff0000 c1234567 0", 0, "c123", operr],
    ["long", "7fff0000 81234567 0", 0, "c1234567", snan],
    ["long", "80000000 0 1", RM, "ffffffff", inex2],
    ["single", "3fff0000 80000080 0", 0, "3f800000", inex2],
    ["single", "3fff0000 80000080 0", RP, "3f800001", inex2],
    ["single", "407f0000 80000000 0", RZ, "7f7fffff", ovfl],
    ["single", "3f6a0000 80000000 0", 0, "1", unfl],
    ["single", "3f800000 ffffffff 0", 0, "00800000", unfl | inex2],
    ["single", "ffff0000 0 1", 0, "ffc00000", snan],
    ["double", "3fff0000 80000000 800", SINGLE, "3ff00000 1", 0],
    ["double", "80000000 0 0", 0, "80000000 0", 0],
    ["extended", "3fff0000 80000000 1", SINGLE, "3fff0000 80000000 1", 0],
    ["extended", "00020000 0 1", 0, "0 0 4", unfl],
  ])("%s of %s with FPCR %i", (...row) => checkWrite(...row));

  // The example of the manual's page on fmove: 12345.678765.
  test.each([
    [-5, "00040001 23456787 70000000"],
    [-3, "00040001 23456790 0"],
    [-1, "00040001 23457000 0"],
    [0, "00040001 23460000 0"],
    [1, "00040001 0 0"],
    [3, "00040001 23000000 0"],
    [5, "00040001 23460000 0"],
  ])("packed with a k-factor of %i", (kFactor, expected) => {
    checkWrite("packed", "400c0000 c0e6b70e 2c12ad82", 0, expected, inex2, kFactor);
  });

  test.each([
    ["40050000 fa000000 0", 0, "00020001 25000000 0", 0, 17],
    ["40050000 fa000000 0", 0, "00020001 25000000 0", operr, 18],
    ["40020000 9f000000 0", 0, "00010001 0 0", inex2, 1],
    ["bffb0000 cccccccc cccccccd", RM, "c0010001 0 1", inex2, 17],
    ["bffb0000 cccccccc cccccccc", RZ, "c0020009 99999999 99999999", inex2, 17],
    ["7ffe0000 ffffffff ffffffff", 0, "09324001 19000000 0", operr | inex2, 3],
    ["80000000 0 0", 0, "80000000 0 0", 0, 5],
    ["7fff0000 0 1", 0, "7fff0000 40000000 1", snan, 5],
  ])("packed of %s with FPCR %i is %s", (...row) => checkWrite("packed", ...row));
});
