import type { Operation } from "@rtems/cpu-m68k/internal";

/** The cycles charged for each kind of work: round figures of what Motorola's package takes on this simulator. */
export const CYCLES = {
  integer: 150,
  conditional: 110,
  moveMultiple: 150,
  constant: 170,
  /** An operation without a series, or passing an exception on. */
  algebraic: 280,
  transcendental: 550,
  store: 230,
  fromDecimal: 450,
  toDecimal: 1200,
} as const;

/** On a 68881, every operation without a series is quicker than this, and every other slower. */
const SERIES_ON_A_68881 = 200;

export const cyclesOf = ({ cycles }: Operation): number =>
  cycles > SERIES_ON_A_68881 ? CYCLES.transcendental : CYCLES.algebraic;
