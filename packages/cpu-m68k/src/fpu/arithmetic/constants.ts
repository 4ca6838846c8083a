/** The constant ROM of `fmovecr`. */

import type { Exact } from "@rtems/softfloat/internal";
import { type Calculation, EXTENDED } from "./calculation.ts";
import { type Extended, exactInteger } from "./extended.ts";

/** What the ROM holds below the 64th bit, in quarters of it. */
const Tail = { none: 0n, belowHalf: 1n, aboveHalf: 3n } as const;

const constant = (magnitude: number, significand: bigint, tail: bigint): Exact => ({
  negative: false,
  significand: (significand << 2n) | tail,
  exponent: magnitude - 65,
});

/** The chip rounds log10(2) and e to nearest the wrong way, and takes log10(e) as exact. */
const ROM: Readonly<Record<number, Exact>> = {
  0: constant(1, 0xc90f_daa2_2168_c234n, Tail.aboveHalf), // π
  11: constant(-2, 0x9a20_9a84_fbcf_f798n, Tail.belowHalf), // log10(2)
  12: constant(1, 0xadf8_5458_a2bb_4a9an, Tail.belowHalf), // e
  13: constant(0, 0xb8aa_3b29_5c17_f0bbn, Tail.aboveHalf), // log2(e)
  14: constant(-2, 0xde5b_d8a9_3728_7195n, Tail.none), // log10(e)
  48: constant(-1, 0xb172_17f7_d1cf_79abn, Tail.aboveHalf), // ln(2)
  49: constant(1, 0x935d_8ddd_aaa8_ac16n, Tail.aboveHalf), // ln(10)
  50: exactInteger(1n),
};

/** From here lie 10¹, 10², 10⁴ and so on to 10⁴⁰⁹⁶. */
const FIRST_POWER = 0x33;
const LAST_POWER = 0x3f;

/**
 * The rounding precision does not limit a constant's exponent. The offsets that the manual reserves
 * give zero, as they do in Motorola's packages.
 */
export function romConstant(unit: Calculation, offset: number): Extended {
  const isPower = offset >= FIRST_POWER && offset <= LAST_POWER;
  unit.precision = { bits: unit.precision.bits, range: EXTENDED.range };
  return unit.round(
    isPower ? exactInteger(10n ** (1n << BigInt(offset - FIRST_POWER))) : (ROM[offset] ?? exactInteger(0n)),
  );
}
