import { assembleSparc } from "@rtems/testing";
import { file } from "./command.ts";

export const ERC32_RAM = 0x0200_0000;
export const LEON3_RAM = 0x4000_0000;

/** Assembly that ends a program as RTEMS does. */
export const fatal = (source: number, code: number): string =>
  `wr %g0, 0x80, %psr; nop; nop; nop; mov 1, %g1; mov ${source}, %g2; mov ${code}, %g3; ta 0`;

/** Prints "!" on an ERC32 and exits, wherever it lies. */
export const greeting = assembleSparc(`set 0x01f800e0, %o0; mov 0x21, %o1; st %o1, [%o0]; ${fatal(5, 0)}`, 0);

/** The arguments that run some assembly as a raw image. */
export const rawProgram = (name: string, address: number, source: string): string[] => [
  "--raw",
  `0x${address.toString(16)}`,
  file(name, assembleSparc(source, address)),
];

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

function digits(bytes: number[], total: number): string {
  const checksum = bytes.reduce((rest, byte) => rest - byte, total);
  return Buffer.from([...bytes, checksum]).toString("hex");
}

export function sRecords(address: number, data: Uint8Array): string {
  return `S3${digits([data.length + 5, ...word(address), ...data], 0xff)}\nS7${digits([5, ...word(address)], 0xff)}\n`;
}

export function intelHex(address: number, data: Uint8Array): string {
  const bytes = word(address);
  const records = [
    [2, 0, 0, 4, ...bytes.slice(0, 2)],
    [data.length, ...bytes.slice(2), 0, ...data],
    [0, 0, 0, 1],
  ];
  return records.map((record) => `:${digits(record, 0)}\n`).join("");
}

/** A 32-bit big-endian executable with one segment, which it enters at the start. */
export function elf(
  data: Uint8Array,
  { load = ERC32_RAM, run = load, machine = 2, flags = 0 }: Partial<Record<string, number>>,
): Uint8Array {
  const header = [
    0x7f45_4c46,
    0x0102_0100,
    0,
    0,
    (2 << 16) | machine,
    1,
    run,
    52,
    0,
    flags,
    (52 << 16) | 32,
    1 << 16,
    0,
  ];
  const segment = [1, 84, run, load, data.length, data.length, 7, 4];
  return Uint8Array.from([...[...header, ...segment].flatMap(word), ...data]);
}
