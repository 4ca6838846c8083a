import { readElf } from "./elf.ts";
import { isElf } from "./elf-file.ts";
import { describeForeignFile } from "./foreign-files.ts";
import { type Image, ImageError, noSymbols } from "./image.ts";
import { readIntelHex } from "./intel-hex.ts";
import { readSRecords } from "./s-records.ts";
import { decodeText, openingText } from "./text.ts";

/** Reads an ELF, S-record or Intel HEX file, told apart by content. Throws only `ImageError`. */
export function readImage(bytes: Uint8Array): Image {
  if (isElf(bytes)) return readElf(bytes);

  const opening = openingText(bytes);
  if (/^S\d[\da-f]{2}/i.test(opening)) return readSRecords(decodeText(bytes));
  if (/^:[\da-f]{2}/i.test(opening)) return readIntelHex(decodeText(bytes));

  const kind = describeForeignFile(bytes);
  throw new ImageError(`not an ELF, S-record or Intel HEX file${kind ? `: it is ${kind}` : ""}`);
}

/** Takes `bytes` as the contents of memory from `address`, which is also the entry point. */
export function rawImage(bytes: Uint8Array, address: number): Image {
  if (bytes.length === 0) throw new ImageError("the raw image is empty");
  if (!Number.isInteger(address) || address < 0 || !Number.isSafeInteger(address + bytes.length)) {
    throw new ImageError(`a raw image must lie at a whole address from 0 to 2^53, not ${address}`);
  }
  return {
    format: "raw",
    architecture: undefined,
    entry: address,
    segments: [{ address, data: bytes, size: bytes.length }],
    symbols: noSymbols,
  };
}
