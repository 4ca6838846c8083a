import type { GuestFiles, Multilib } from "@rtems/score";
import type { M68kFeatures } from "../models.ts";

/** For each instruction set, a processor of GCC's that has it, and a hardware divide. */
const COLDFIRES = {
  A: { name: "isaa", cpu: "5206e" },
  "A+": { name: "isaaplus", cpu: "5282" },
  B: { name: "isab", cpu: "5407" },
} as const;

/** The Linux compiler ignores `-mstrict-align`. These keep it from joining accesses of bytes into wider ones. */
const FEWER_ODD_ACCESSES = [
  ...["-fno-store-merging", "-fno-expensive-optimizations"],
  ..."memcmp memcpy memmove mempcpy memset sprintf stpcpy strcat strcpy strncpy"
    .split(" ")
    .map((name) => `-fno-builtin-${name}`),
];

export function multilibOf(features: M68kFeatures, files: GuestFiles): Multilib {
  const { core, coldFireIsa, fpu, hasFpu, allowsOddAddresses } = features;
  const { name, cpu } = coldFireIsa === undefined ? { name: core, cpu: core } : COLDFIRES[coldFireIsa];
  return {
    name: `m68k-${name}${fpu !== undefined && !hasFpu ? "-soft" : ""}`,
    compilerPrefixes: ["m68k-linux-gnu-"],
    debianPackage: "gcc-m68k-linux-gnu",
    flags: [
      `-mcpu=${cpu}`,
      hasFpu ? "-mhard-float" : "-msoft-float",
      ...(allowsOddAddresses ? [] : FEWER_ODD_ACCESSES),
    ],
    files,
  };
}
