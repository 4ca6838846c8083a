import { expect, test } from "vitest";
import { Api, buildName, nameText, ObjectTable } from "./objects.ts";

const SEMAPHORES = 3;
const tableOf = (count, unlimited = false) => new ObjectTable(Api.classic, SEMAPHORES, { count, unlimited });

test("ids are RTEMS's, and run out at the limit", () => {
  const table = tableOf(2);
  expect([table.allocate(), table.allocate(), table.allocate()]).toEqual([
    0x1a01_0001,
    0x1a01_0002,
    undefined,
  ]);
});

test("the id that has been free longest is used next", () => {
  const table = tableOf(3);
  const [first, second] = [table.allocate(), table.allocate()];
  table.free(second);
  table.free(first);
  expect([table.allocate(), table.allocate(), table.allocate()]).toEqual([0x1a01_0003, second, first]);
});

test("an object is found only while it is open, and only by its whole id", () => {
  const table = tableOf(1);
  const object = { id: table.allocate(), name: 1 };
  expect(table.get(object.id)).toBeUndefined();
  table.open(object);
  expect([0x1a01_0001, 0x0a01_0001, 0x1a02_0001, 0x1a01_0000].map((id) => table.get(id))).toEqual([
    object,
    undefined,
    undefined,
    undefined,
  ]);
  table.close(object.id);
  expect([table.all(), table.unallocated]).toEqual([[], 0]);
});

test("an unlimited class grows a block at a time, while a whole block fits in the index", () => {
  const table = tableOf(1000, true);
  for (let count = 0; count < 1001; count++) table.allocate();
  expect([table.maximum, table.unallocated]).toEqual([2000, 999]);
  let last = 0;
  for (let id = table.allocate(); id !== undefined; id = table.allocate()) last = id;
  expect(last).toBe(0x1a01_0000 + 65_000);
});

test("names are four characters in a word", () => {
  expect([buildName("TA1"), buildName("\xff")]).toEqual([0x5441_3120, 0xff20_2020]);
  expect([nameText(0x5441_3120), nameText(0x4101_0042)]).toEqual(["TA1 ", "A*"]);
  for (const text of ["SENSOR", "π"]) expect(() => buildName(text)).toThrow(RangeError);
});
