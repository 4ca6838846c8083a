import { C_LIBRARY, type Runtime } from "@rtems/classic/node/internal";
import { sparc } from "@rtems/cpu-sparc";
import { sparcPort } from "@rtems/cpu-sparc/port";

const own = (path: string): URL => new URL(`../runtime/${path}`, import.meta.url);

/** Somewhere that a guest can run. Paths are under `runtime/`. */
interface Platform {
  /** The start file, and whatever else implements `platform.h`. */
  readonly sources: readonly string[];
  readonly linkerScript?: URL;
  readonly linkFlags: readonly string[];
}

/** The executive's compiler, C library and arithmetic, without the executive. */
function sparcTarget(name: string, version: 7 | 8, { sources, linkerScript, linkFlags }: Platform): Runtime {
  const { multilib } = sparcPort(sparc({ model: version === 7 ? "erc32" : "leon2", clock: "1MHz" }));
  const { includes, libraries } = multilib.files;
  const platform = {
    includes: [own("include"), own("sparc/include")],
    startFiles: sources.map(own),
    libraries: [own("library")],
    linkerScript,
  };
  return { name, multilib, files: [platform, { includes, libraries }, C_LIBRARY], flags: [], linkFlags };
}

function sparcBoard(board: { name: string; version: 7 | 8; ramStart: number; ramSize: string }): Runtime {
  return sparcTarget(board.name, board.version, {
    sources: ["sparc/bare-metal/start.S", "sparc/bare-metal/traps.S", `boards/${board.name}.c`],
    linkerScript: own("sparc/bare-metal/program.ld"),
    linkFlags: [
      `-Wl,--defsym=__ram_start=${board.ramStart},--defsym=__ram_size=${board.ramSize}`,
      // No loader maps pages, so the file needs no padding to page boundaries.
      "-Wl,--nmagic",
    ],
  });
}

export const targets = {
  erc32: sparcBoard({ name: "erc32", version: 7, ramStart: 0x0200_0000, ramSize: "16M" }),
  leon3: sparcBoard({ name: "leon3", version: 8, ramStart: 0x4000_0000, ramSize: "64M" }),
  "sparc-linux": sparcTarget("sparc-linux", 8, { sources: ["sparc/linux/start.S"], linkFlags: [] }),
} as const satisfies Record<string, Runtime>;

export type TargetName = keyof typeof targets;
