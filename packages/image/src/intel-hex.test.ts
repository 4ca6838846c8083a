import { expect, test } from "vitest";
import { hexRecord, textFile } from "../test/build-records.ts";
import { layout, refusal } from "../test/outcomes.ts";
import { readImage } from "./index.ts";

const data = ":02100000AABB89";
const end = ":00000001FF";

test("an offset carries into a linear base", () => {
  const image = readImage(
    textFile(hexRecord(4, 0, 0x80, 0), hexRecord(0, 0xffff, 1, 2), hexRecord(5, 0, 0x80, 0, 0, 4), end),
  );
  expect(image).toMatchObject({ format: "ihex", architecture: undefined, entry: 0x8000_0004 });
  expect(layout(image)).toEqual([[0x8000_ffff, [1, 2], 2]]);
});

test("an offset wraps within a segment", () => {
  const image = readImage(
    textFile(hexRecord(2, 0, 0x10, 0), hexRecord(0, 0xffff, 1, 2), hexRecord(3, 0, 0x10, 0, 0, 4), end),
  );
  expect(image.entry).toBe(0x1_0004);
  expect(layout(image)).toEqual([
    [0x1_0000, [2], 1],
    [0x1_ffff, [1], 1],
  ]);
});

test("without a start record, only an address in the end record gives an entry", () => {
  expect(readImage(textFile(data, end)).entry).toBeUndefined();
  expect(readImage(textFile(data, hexRecord(1, 0x1000))).entry).toBe(0x1000);
});

test.each([
  ["line 1: the checksum is 0x88 but should be 0x89", [":02100000AABB88", end]],
  ["line 2: the record is truncated", [data, ":0"]],
  ["line 2: expected an Intel HEX record", [data, "; note", end]],
  ["line 1: unknown record type 0x06", [hexRecord(6, 0), end]],
  ["line 1: the extended linear address record must have 2 bytes, not 1", [hexRecord(4, 0, 1), end]],
  ["line 2: the start address", [hexRecord(5, 0, 0, 0, 0, 1), hexRecord(5, 0, 0, 0, 0, 2), data, end]],
  ["line 2: the byte at 0x00001001 differs from the one on line 1", [data, hexRecord(0, 0x1001, 0), end]],
  ["line 1: the file is truncated", [data]],
  ["line 3: text follows the end record", [data, end, data]],
  ["no data", [end]],
])("refuses: %s", (cause, lines) => {
  expect(refusal(textFile(...lines))).toContain(cause);
});
