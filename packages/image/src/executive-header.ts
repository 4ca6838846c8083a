import type { Image } from "./image.ts";

/** What marks an executable as built by `rtems-sim cc` for the executive. It lies just before the entry point. */
export interface ExecutiveHeader {
  /** Of the interface between the executable and the executive. */
  readonly version: number;
  /** The range that holds the names of the functions that the executive implements. */
  readonly gatesBegin: number;
  readonly gatesEnd: number;
  /** The address of the configuration table. */
  readonly configuration: number;
  /** What it was built for. */
  readonly board: string;
  readonly cpu: string;
  readonly multilib: string;
}

const MAGIC = "RTEMSSIM";
const HEADER_BYTES = 128;
const Offset = {
  version: 8,
  gatesBegin: 12,
  gatesEnd: 16,
  configuration: 20,
  board: 32,
  cpu: 64,
  multilib: 96,
};
const TEXT_BYTES = 32;

/** Nothing for any other program. The header is in the loaded bytes, so it survives stripping and conversion to text. */
export function readExecutiveHeader({ entry, segments }: Image): ExecutiveHeader | undefined {
  if (entry === undefined) return undefined;
  const start = entry - HEADER_BYTES;
  const segment = segments.find(({ address, data }) => start >= address && entry <= address + data.length);
  if (segment === undefined) return undefined;
  const bytes = segment.data.subarray(start - segment.address, entry - segment.address);
  const view = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const text = (offset: number, length = TEXT_BYTES): string =>
    String.fromCharCode(...bytes.subarray(offset, offset + length)).split("\0")[0] as string;
  if (text(0, MAGIC.length) !== MAGIC) return undefined;
  return {
    version: view.getUint32(Offset.version),
    gatesBegin: view.getUint32(Offset.gatesBegin),
    gatesEnd: view.getUint32(Offset.gatesEnd),
    configuration: view.getUint32(Offset.configuration),
    board: text(Offset.board),
    cpu: text(Offset.cpu),
    multilib: text(Offset.multilib),
  };
}
