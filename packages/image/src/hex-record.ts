import { hex } from "./image.ts";
import { type Line, lineError } from "./text.ts";

/** Both text formats write a record as a mark and then bytes in hexadecimal: length first, checksum last. */
export interface Framing {
  readonly markLength: number;
  /** How many of the record's bytes its length field leaves out. */
  readonly uncountedBytes: number;
  /** What all the bytes, with the checksum, add up to modulo 256. */
  readonly sum: number;
}

/** Checks a record's digits, length and checksum, and returns the bytes between length and checksum. */
export function recordFields({ number, text }: Line, framing: Framing): number[] {
  const digits = text.slice(framing.markLength);
  const stray = /[^\da-f]/iu.exec(digits);
  if (stray) throw lineError(number, `${describeCharacter(stray[0])} is not a hexadecimal digit`);
  if (digits.length < 2) throw lineError(number, "the record is truncated");

  const byteAt = (index: number): number => Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16);
  const length = byteAt(0);
  const size = length + framing.uncountedBytes;
  if (digits.length !== 2 * size) {
    const problem = digits.length < 2 * size ? "truncated" : "too long";
    const counts = `its length field calls for ${2 * size} digits and it has ${digits.length}`;
    throw lineError(number, `the record is ${problem}: ${counts}`);
  }

  const fields: number[] = [];
  for (let index = 1; index < size - 1; index++) fields.push(byteAt(index));
  const expected = (framing.sum - fields.reduce((sum, byte) => sum + byte, length)) & 0xff;
  const checksum = byteAt(size - 1);
  if (checksum !== expected) {
    throw lineError(number, `the checksum is ${hex(checksum, 2)} but should be ${hex(expected, 2)}`);
  }
  return fields;
}

export function bigEndian(bytes: readonly number[]): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

function describeCharacter(character: string): string {
  if (/[ -~]/.test(character)) return `"${character}"`;
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
