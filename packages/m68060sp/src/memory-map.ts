import { ModuleError } from "./layouts.ts";

export interface Range {
  readonly at: number;
  readonly size: number;
}

export const PAGE = 0x1_0000;
/** Below the top sixteenth of the address space, where most boards keep their ROM and devices. */
const CEILING = 0xf000_0000;

export const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** The highest page from which `size` bytes are free. A page is left empty on either side, to catch overruns. */
export function findGap(taken: readonly Range[], size: number): number {
  const below = (limit: number): number => Math.floor((limit - size) / PAGE) * PAGE;
  let at = below(CEILING);
  for (const range of [...taken].sort((a, b) => b.at - a.at)) {
    if (range.at < at + size + PAGE && range.at + range.size > at - PAGE) at = below(range.at - PAGE);
  }
  if (at < 0) throw new ModuleError(`the board's memory map has no gap of ${size} bytes`);
  return at;
}
