import type { GuestFiles, Multilib } from "@rtems/score";
import type { SparcFeatures } from "../models.ts";

const USUAL_WINDOWS = 8;

export function multilibOf(features: SparcFeatures, files: GuestFiles): Multilib {
  const { hasFpu, hasCompareAndSwap, version, registerWindows } = features;
  const processor = hasCompareAndSwap ? "leon3" : `v${version}`;
  return {
    // The start file's window handlers are built for a number of windows.
    name: `sparc-${processor}${hasFpu ? "" : "-soft"}${registerWindows === USUAL_WINDOWS ? "" : `-${registerWindows}windows`}`,
    compilerPrefixes: ["sparc64-linux-gnu-", "sparc-linux-gnu-", "sparc-elf-"],
    debianPackage: "gcc-sparc64-linux-gnu",
    // RTEMS's own compiler also makes long double a double.
    flags: ["-m32", `-mcpu=${processor}`, "-mlong-double-64", ...(hasFpu ? [] : ["-msoft-float"])],
    files,
  };
}
