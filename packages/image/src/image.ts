/** The file cannot be loaded. The message is one line that names the cause, but not the file. */
export class ImageError extends Error {
  override readonly name: string = "ImageError";
}

export type Architecture = "sparc" | "sparc64" | "m68k" | "powerpc";

export interface Segment {
  /** The load (physical) address. */
  readonly address: number;
  /** May be a view of the bytes that the image was read from. */
  readonly data: Uint8Array;
  /** The size in memory. The part past `data` is zero. */
  readonly size: number;
}

/** Symbols name run addresses, which differ from load addresses in an image that copies itself. */
export interface SymbolTable {
  addressOf(name: string): number | undefined;
  /** The nearest symbol at or below `address` in the section that holds it. */
  locate(address: number): { name: string; offset: number } | undefined;
}

export interface Image {
  readonly format: "elf" | "srec" | "ihex" | "raw";
  /** Only ELF records it. */
  readonly architecture: Architecture | undefined;
  /** An ELF file's `e_flags`, if any is set. For some architectures they name the instruction set. */
  readonly flags?: number;
  /** The load address of the first instruction, if the file gives one. */
  readonly entry: number | undefined;
  /** At least one, in address order, none empty and none overlapping another. */
  readonly segments: readonly Segment[];
  readonly symbols: SymbolTable;
}

export const noSymbols: SymbolTable = { addressOf: () => undefined, locate: () => undefined };

/** ELF and S-records both write zero for "no entry point", yet a PROM does start at zero. */
export function entryUnlessAbsent(entry: number, segments: readonly Segment[]): number | undefined {
  return entry === 0 && segments[0]?.address !== 0 ? undefined : entry;
}

export function hex(value: number, digits = 8): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}
