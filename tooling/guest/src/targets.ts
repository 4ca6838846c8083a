/** A cross compiler, and what all code made with it needs. */
export interface Toolchain {
  /** Goes before `gcc` and `ar`. */
  readonly prefix: string;
  readonly debianPackage: string;
  readonly flags: readonly string[];
  /** Folders of headers and of library sources, under `runtime/`. */
  readonly includes: readonly string[];
  readonly library: readonly string[];
}

/** Somewhere that a guest can run. Paths are under `runtime/`. */
export interface Target {
  readonly toolchain: Toolchain;
  readonly processorFlags: readonly string[];
  /** The start file, and whatever else implements `platform.h`. */
  readonly platform: readonly string[];
  readonly linkerScript?: string;
  readonly linkFlags: readonly string[];
}

const sparc: Toolchain = {
  prefix: "sparc64-linux-gnu-",
  debianPackage: "gcc-sparc64-linux-gnu",
  // RTEMS's compiler also makes long double a double. The Linux ABI's 128 bits would need a software library.
  flags: ["-m32", "-mlong-double-64"],
  includes: ["sparc/include"],
  // Debian's 32-bit libgcc is built for V8+, whose instructions a V7 or V8 does not have.
  library: ["libc/compiler", "sparc"],
};

function sparcBoard(board: { source: string; processor: string; ramStart: number; ramSize: string }): Target {
  return {
    toolchain: sparc,
    processorFlags: [`-mcpu=${board.processor}`],
    platform: ["sparc/bare-metal/start.S", "sparc/bare-metal/traps.S", board.source],
    linkerScript: "sparc/bare-metal/program.ld",
    linkFlags: [
      `-Wl,--defsym=__ram_start=${board.ramStart},--defsym=__ram_size=${board.ramSize}`,
      // No loader maps pages, so the file needs no padding to page boundaries.
      "-Wl,--nmagic",
    ],
  };
}

export const targets = {
  erc32: sparcBoard({ source: "boards/erc32.c", processor: "v7", ramStart: 0x0200_0000, ramSize: "16M" }),
  leon3: sparcBoard({ source: "boards/leon3.c", processor: "v8", ramStart: 0x4000_0000, ramSize: "64M" }),
  "sparc-linux": {
    toolchain: sparc,
    processorFlags: ["-mcpu=v8"],
    platform: ["sparc/linux/start.S"],
    linkFlags: [],
  },
} as const satisfies Record<string, Target>;

export type TargetName = keyof typeof targets;
