import type { Image } from "@rtems/image";

/** The ELF header's flags for m68k. They do not tell the 680x0 models apart well enough to choose one. */
const CPU32 = 0x0081_0000;
const COLDFIRE_ISA = 0xf;
/** By that field: ISA A without and with divide, A+, then two kinds each of B and of C, to which B is nearest. */
const COLDFIRE_MODELS = [
  undefined,
  "coldfire",
  "coldfire",
  "mcf5282",
  "mcf5407",
  "mcf5407",
  "mcf5407",
  "mcf5407",
];

export const isColdFire = ({ flags = 0 }: Image): boolean => (flags & COLDFIRE_ISA) !== 0;

/** The model that an image needs, if it is not one of the 680x0. */
export const m68kModelFor = ({ flags = 0 }: Image): string | undefined =>
  (flags & CPU32) === CPU32 ? "cpu32" : COLDFIRE_MODELS[flags & COLDFIRE_ISA];
