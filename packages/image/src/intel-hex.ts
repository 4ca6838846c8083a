import { DataRecords } from "./data-records.ts";
import { bigEndian, type Framing, recordFields } from "./hex-record.ts";
import { hex, type Image, noSymbols } from "./image.ts";
import { type Line, lineError, linesOf } from "./text.ts";

// Intel Hexadecimal Object File Format Specification, revision A. The index is the record type.
const recordTypes = [
  { name: "data", size: undefined },
  { name: "end-of-file", size: 0 },
  { name: "extended segment address", size: 2 },
  { name: "start segment address", size: 4 },
  { name: "extended linear address", size: 2 },
  { name: "start linear address", size: 4 },
] as const;

interface HexRecord {
  readonly type: (typeof recordTypes)[number]["name"];
  readonly offset: number;
  readonly data: readonly number[];
}

const framing: Framing = { markLength: 1, uncountedBytes: 5, sum: 0 };
const segmentSize = 0x1_0000;
const paragraphSize = 16;

function parseRecord(line: Line): HexRecord {
  if (!line.text.startsWith(":")) throw lineError(line.number, 'expected an Intel HEX record (":")');
  const fields = recordFields(line, framing);
  const code = bigEndian(fields.slice(2, 3));
  const data = fields.slice(3);
  const type = recordTypes[code];
  if (!type) throw lineError(line.number, `unknown record type ${hex(code, 2)}`);
  if (type.size !== undefined && data.length !== type.size) {
    throw lineError(line.number, `the ${type.name} record must have ${type.size} bytes, not ${data.length}`);
  }
  return { type: type.name, offset: bigEndian(fields.slice(0, 2)), data };
}

export function readIntelHex(text: string): Image {
  const records = new DataRecords(text);
  let base = 0;
  let segmented = false;
  let entry: number | undefined;
  let ended = false;
  let lastLine = 0;

  function startAt(address: number, line: Line): void {
    if (entry !== undefined && entry !== address) {
      throw lineError(line.number, `the start address ${hex(address)} contradicts the earlier ${hex(entry)}`);
    }
    entry = address;
  }

  for (const line of linesOf(text)) {
    if (ended) throw lineError(line.number, `text follows the end record on line ${lastLine}`);
    const { type, offset, data } = parseRecord(line);
    switch (type) {
      case "data": {
        // An offset wraps round within a segment, but carries into a linear base.
        const room = segmented ? segmentSize - offset : data.length;
        records.add(line.number, base + offset, data.slice(0, room));
        records.add(line.number, base, data.slice(room));
        break;
      }
      case "extended segment address":
        base = bigEndian(data) * paragraphSize;
        segmented = true;
        break;
      case "extended linear address":
        base = bigEndian(data) * segmentSize;
        segmented = false;
        break;
      case "start segment address":
        startAt(bigEndian(data.slice(0, 2)) * paragraphSize + bigEndian(data.slice(2)), line);
        break;
      case "start linear address":
        startAt(bigEndian(data), line);
        break;
      case "end-of-file":
        // The 8-bit form of the format has no start record, and gives the address here.
        if (offset !== 0) entry ??= offset;
        ended = true;
        break;
    }
    lastLine = line.number;
  }

  if (!ended) {
    throw lineError(lastLine, "the file is truncated: it stops without an end record (:00000001FF)");
  }
  const segments = records.toSegments();
  return { format: "ihex", architecture: undefined, entry, segments, symbols: noSymbols };
}
