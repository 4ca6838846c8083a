import { expect, test } from "vitest";
import { sRecord, textFile } from "../test/build-records.ts";
import { layout, refusal } from "../test/outcomes.ts";
import { readImage } from "./index.ts";

const data = "S1051000AABB85";
const end = "S9031000EC";

test("reads all three address sizes, and merges records that touch or agree", () => {
  const image = readImage(
    textFile(
      sRecord(0, 0, 0, 0x68, 0x69),
      sRecord(3, 0xff, 0xff, 0xff, 0xff, 1),
      sRecord(2, 0, 0x10, 0x02, 0xcc),
      data,
      sRecord(1, 0x10, 0x01, 0xbb, 0xcc, 0xdd),
      sRecord(1, 0x50, 0x00),
      sRecord(5, 0, 5),
      end,
    ),
  );
  expect(image).toMatchObject({ format: "srec", architecture: undefined, entry: 0x1000 });
  expect(layout(image)).toEqual([
    [0x1000, [0xaa, 0xbb, 0xcc, 0xdd], 4],
    [0xffff_ffff, [1], 1],
  ]);
});

test.each([
  [sRecord(7, 0x80, 0, 0, 4), 0x8000_0004],
  [sRecord(8, 1, 2, 3), 0x01_0203],
  [sRecord(9, 0, 0), undefined],
  [sRecord(6, 0, 0, 1), undefined],
])("ending with %s gives the entry %s", (last, entry) => {
  expect(readImage(textFile(data, last)).entry).toBe(entry);
});

test.each([
  ["line 3: the checksum is 0x86 but should be 0x85", [data, "", "S1051000AABB86", end]],
  ["line 2: the record is truncated", [data, "S1051000AA"]],
  ["line 1: the record is too long", [`${data}00`, end]],
  ['line 1: "G" is not a hexadecimal digit', ["S1051000AGBB85", end]],
  ["line 1: U+001B is not", ["S105\x1b", end]],
  ["line 2: expected an S-record", [data, sRecord(4, 0, 0), end]],
  ["line 1: the S3 record is too short", [sRecord(3, 0, 0), end]],
  ["line 2: the record count is 2 but 1", [data, sRecord(5, 0, 2), end]],
  ["line 1: the file is truncated", [data]],
  ["line 3: text follows the end record on line 2", [data, end, data]],
  ["line 2: the byte at 0x00001001 differs from the one on line 1", [sRecord(1, 0x10, 1, 0), data, end]],
  ["line 1: the data runs past the end", [sRecord(3, 0xff, 0xff, 0xff, 0xff, 1, 2), end]],
  ["no data", [end]],
])("refuses: %s", (cause, lines) => {
  expect(refusal(textFile(...lines))).toContain(cause);
});
