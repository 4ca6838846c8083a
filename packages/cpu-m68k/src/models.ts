import { BoardError } from "@rtems/machine";

/** A generation of the integer unit. It decides the instruction set, the exception frames and the timing. */
export type Core = "68000" | "68010" | "cpu32" | "68020" | "68030" | "68040" | "68060" | "coldfire";

/** What varies between the members of the family. The first seven are the RTEMS supplement's feature macros. */
export interface M68kFeatures {
  /** `CPU_MODEL_NAME`. */
  readonly name: string;
  /** `M68K_HAS_FPU`. */
  readonly hasFpu: boolean;
  /** `M68K_HAS_BFFFO`, and with it all the bit field instructions. */
  readonly hasBfffo: boolean;
  /** `M68K_HAS_VBR`. */
  readonly hasVbr: boolean;
  /** `M68K_HAS_SEPARATE_STACKS`: the M bit chooses between a master and an interrupt stack pointer. */
  readonly hasSeparateStacks: boolean;
  /** `M68K_HAS_PREINDEXING`: the full extension word. The CPU32 has it without the memory indirect modes. */
  readonly hasPreindexing: boolean;
  /** `M68K_HAS_EXTB_L`. */
  readonly hasExtbL: boolean;
  readonly core: Core;
  /** The FPU that it has or, without `hasFpu`, that it could have had. */
  readonly fpu?: "68881" | "68882" | "68040" | "68060";
  readonly coldFireIsa?: "A" | "A+" | "B";
  /** Whether a word or a long word may lie at an odd address. */
  readonly allowsOddAddresses: boolean;
  /** The address lines that leave the chip. */
  readonly addressBits: 24 | 32;
  /** The bits of the status register that exist. */
  readonly statusMask: number;
}

export type M68kModel =
  | "mc68000"
  | "mc68010"
  | "mc68020"
  | "mc68030"
  | "mc68040"
  | "mc68060"
  | "mc68lc060"
  | "cpu32"
  | "coldfire"
  | "mcf5282"
  | "mcf5407";

const mc68000: M68kFeatures = {
  name: "mc68000",
  hasFpu: false,
  hasBfffo: false,
  hasVbr: false,
  hasSeparateStacks: false,
  hasPreindexing: false,
  hasExtbL: false,
  core: "68000",
  allowsOddAddresses: false,
  addressBits: 24,
  statusMask: 0xa71f,
};

const mc68020: M68kFeatures = {
  name: "mc68020",
  hasFpu: true,
  hasBfffo: true,
  hasVbr: true,
  hasSeparateStacks: true,
  hasPreindexing: true,
  hasExtbL: true,
  core: "68020",
  fpu: "68881",
  allowsOddAddresses: true,
  addressBits: 32,
  statusMask: 0xf71f,
};

// On the 68060 and ColdFire, M is only a flag that interrupts clear.
const mc68060: M68kFeatures = {
  ...mc68020,
  name: "mc68060",
  hasSeparateStacks: false,
  core: "68060",
  fpu: "68060",
  statusMask: 0xb71f,
};

const coldfire: M68kFeatures = {
  ...mc68000,
  name: "coldfire",
  hasVbr: true,
  hasExtbL: true,
  core: "coldfire",
  coldFireIsa: "A",
  allowsOddAddresses: true,
  addressBits: 32,
  statusMask: 0xb71f,
};

export const m68kModels: Readonly<Record<M68kModel, M68kFeatures>> = {
  mc68000,
  mc68010: { ...mc68000, name: "mc68010", hasVbr: true, core: "68010" },
  mc68020,
  mc68030: { ...mc68020, name: "mc68030", core: "68030", fpu: "68882" },
  mc68040: { ...mc68020, name: "mc68040", core: "68040", fpu: "68040" },
  mc68060,
  mc68lc060: { ...mc68060, name: "mc68lc060", hasFpu: false },
  cpu32: {
    ...mc68000,
    name: "cpu32",
    hasVbr: true,
    hasPreindexing: true,
    hasExtbL: true,
    core: "cpu32",
    addressBits: 32,
    statusMask: 0xe71f,
  },
  coldfire,
  mcf5282: { ...coldfire, name: "mcf5282", coldFireIsa: "A+" },
  mcf5407: { ...coldfire, name: "mcf5407", coldFireIsa: "B" },
};

export function featuresOf(model: M68kModel): M68kFeatures {
  if (Object.hasOwn(m68kModels, model)) return m68kModels[model];
  throw new BoardError(
    `There is no m68k model "${model}"; the models are ${Object.keys(m68kModels).join(", ")}`,
  );
}

/** Turns what a program computes into what reaches the bus. */
export const addressMask = ({ addressBits }: M68kFeatures): number => -1 >>> (32 - addressBits);
