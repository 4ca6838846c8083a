import { damaged, type ElfFile } from "./elf-file.ts";
import { type Architecture, ImageError } from "./image.ts";

const EM_SPARC32PLUS = 18;

const supported: ReadonlyMap<number, { architecture: Architecture; name: string; bits: number }> = new Map([
  [2, { architecture: "sparc", name: "SPARC", bits: 32 }],
  [4, { architecture: "m68k", name: "m68k", bits: 32 }],
  [20, { architecture: "powerpc", name: "PowerPC", bits: 32 }],
  [43, { architecture: "sparc64", name: "SPARC V9", bits: 64 }],
]);

/** Development hosts, and RTEMS's other targets. */
const foreign: Readonly<Record<number, string>> = {
  3: "x86",
  8: "MIPS",
  21: "64-bit PowerPC",
  22: "IBM S/390",
  40: "ARM",
  42: "SuperH",
  62: "x86-64",
  83: "AVR",
  87: "V850",
  92: "OpenRISC",
  94: "Xtensa",
  106: "Blackfin",
  113: "Nios II",
  138: "LatticeMico32",
  183: "AArch64 (64-bit ARM)",
  189: "MicroBlaze",
  223: "Moxie",
  243: "RISC-V",
  258: "LoongArch",
};

export function architectureOf(file: ElfFile): Architecture {
  if (file.machine === EM_SPARC32PLUS) {
    throw new ImageError(
      "the ELF file is for SPARC V8+, 32-bit code that needs a V9 processor; " +
        "build it and its libraries with -mcpu=v8, or with -m64 for a V9 board",
    );
  }
  const machine = supported.get(file.machine);
  if (!machine) {
    const name = foreign[file.machine] ?? `an unknown machine (number ${file.machine})`;
    throw new ImageError(`the ELF file is for ${name}, not SPARC, SPARC V9, m68k or 32-bit PowerPC`);
  }
  if (file.bits !== machine.bits) throw damaged(`it is ${file.bits}-bit, but for ${machine.name}`);
  if (file.littleEndian) {
    throw new ImageError(`the ELF file is for little-endian ${machine.name}; only big-endian is supported`);
  }
  return machine.architecture;
}
