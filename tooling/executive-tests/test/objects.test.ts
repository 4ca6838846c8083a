import { expect, test } from "vitest";
import { refuses, run } from "./system.ts";

const AREA = { address: 0x0280_0000, length: 1024 };
const MESSAGE = new Uint8Array(1);
const NOTHING = () => {};

// For each manager: the kind of its maximum, its first id, how to create, and its directives on an id.
const MANAGERS = [
  [
    "timer",
    "timer",
    0x1201_0001,
    undefined,
    { cancel: [], reset: [], getInformation: [], fireAfter: [1, NOTHING] },
  ],
  ["semaphore", "semaphore", 0x1a01_0001, {}, { obtain: [], release: [], flush: [], setPriority: [1] }],
  [
    "messageQueue",
    "messageQueue",
    0x2201_0001,
    { count: 1, maximumSize: 1 },
    {
      send: [MESSAGE],
      urgent: [MESSAGE],
      broadcast: [MESSAGE],
      receive: [],
      flush: [],
      getNumberPending: [],
    },
  ],
  ["partition", "partition", 0x2a01_0001, { ...AREA, bufferSize: 8 }, { getBuffer: [], returnBuffer: [8] }],
  [
    "region",
    "region",
    0x3201_0001,
    AREA,
    {
      extend: [AREA],
      getSegment: [1],
      returnSegment: [8],
      getSegmentSize: [8],
      resizeSegment: [8, 1],
      getInformation: [],
    },
  ],
  [
    "rateMonotonic",
    "period",
    0x4201_0001,
    undefined,
    { period: [1], cancel: [], getStatus: [], getStatistics: [], resetStatistics: [] },
  ],
  ["extension", "extension", 0x4a01_0001, {}, {}],
  ["barrier", "barrier", 0x5201_0001, {}, { wait: [], release: [], getNumberWaiting: [] }],
];

test.each(MANAGERS)(
  "%s: ids, names, the maximum and deletion",
  (name, kind, id, options, directives) =>
    void run(
      function* (rtems) {
        const manager = rtems[name];
        yield* refuses("INVALID_NAME", manager.create(0, options));
        expect([yield* manager.create("ONE", options), yield* manager.ident("ONE")]).toEqual([id, id]);
        yield* refuses("TOO_MANY", manager.create("TWO", options));
        yield* refuses("INVALID_ID", manager.delete(rtems.task.self));
        yield* manager.delete(id);
        yield* refuses("INVALID_NAME", manager.ident("ONE"));
        for (const [directive, args] of Object.entries({ delete: [], ...directives }))
          yield* refuses("INVALID_ID", manager[directive](id, ...args));
        expect(yield* manager.create("TWO", options)).toBe(id);
      },
      { maximum: { [kind]: 1 } },
    ),
);

test("with no maximum, there is no limit", () =>
  void run(function* (rtems) {
    for (let index = 1; index <= 100; index++)
      expect(yield* rtems.semaphore.create(index)).toBe(0x1a01_0000 + index);
  }));
