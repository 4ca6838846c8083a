import { DataRecords } from "./data-records.ts";
import { bigEndian, type Framing, recordFields } from "./hex-record.ts";
import { entryUnlessAbsent, type Image, noSymbols } from "./image.ts";
import { lineError, linesOf } from "./text.ts";

type Role = "header" | "data" | "count" | "end";

// M68000 Family Programmer's Reference Manual, appendix C. S6 is a later addition; S4 is reserved.
const recordTypes: ReadonlyMap<string, { role: Role; addressSize: number }> = new Map([
  ["S0", { role: "header", addressSize: 2 }],
  ["S1", { role: "data", addressSize: 2 }],
  ["S2", { role: "data", addressSize: 3 }],
  ["S3", { role: "data", addressSize: 4 }],
  ["S5", { role: "count", addressSize: 2 }],
  ["S6", { role: "count", addressSize: 3 }],
  ["S7", { role: "end", addressSize: 4 }],
  ["S8", { role: "end", addressSize: 3 }],
  ["S9", { role: "end", addressSize: 2 }],
]);

const framing: Framing = { markLength: 2, uncountedBytes: 1, sum: 0xff };

export function readSRecords(text: string): Image {
  const records = new DataRecords(text);
  let count = 0;
  let start: number | undefined;
  let lastRole: Role | undefined;
  let lastLine = 0;

  for (const line of linesOf(text)) {
    if (lastRole === "end") throw lineError(line.number, `text follows the end record on line ${lastLine}`);
    const mark = line.text.slice(0, framing.markLength).toUpperCase();
    const type = recordTypes.get(mark);
    if (!type) throw lineError(line.number, "expected an S-record (S0 to S3 or S5 to S9)");
    const fields = recordFields(line, framing);
    if (fields.length < type.addressSize) {
      throw lineError(line.number, `the ${mark} record is too short to hold its address`);
    }
    const address = bigEndian(fields.slice(0, type.addressSize));

    if (type.role === "data") {
      records.add(line.number, address, fields.slice(type.addressSize));
      count++;
    } else if (type.role === "count") {
      // Some tools widen an S5 record instead of writing an S6, so the count is the whole record.
      const stated = bigEndian(fields);
      if (stated !== count) {
        throw lineError(line.number, `the record count is ${stated} but ${count} data records precede it`);
      }
    } else if (type.role === "end") {
      start = address;
    }
    lastRole = type.role;
    lastLine = line.number;
  }

  // A file with no start address may close with its count, which proves it whole just as well.
  if (lastRole !== "end" && lastRole !== "count") {
    throw lineError(lastLine, "the file is truncated: it stops without an end record (S7, S8 or S9)");
  }
  const segments = records.toSegments();
  const entry = start === undefined ? undefined : entryUnlessAbsent(start, segments);
  return { format: "srec", architecture: undefined, entry, segments, symbols: noSymbols };
}
