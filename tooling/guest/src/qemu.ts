import type { Command } from "@rtems/classic/node/internal";
import type { TargetName } from "./targets.ts";

export interface Qemu {
  readonly program: string;
  readonly debianPackage: string;
  /** What comes before the executable's path. */
  readonly args: readonly string[];
}

/**
 * The QEMU that runs each target's executables, with the console on stdout. A system emulator exits with
 * status 0 whatever the guest's was. QEMU has no ERC32.
 */
export const qemuFor = {
  leon3: {
    program: "qemu-system-sparc",
    debianPackage: "qemu-system-sparc",
    args: ["-M", "leon3_generic", "-display", "none", "-monitor", "none", "-serial", "stdio", "-kernel"],
  },
  "sparc-linux": { program: "qemu-sparc", debianPackage: "qemu-user", args: [] },
} as const satisfies Partial<Record<TargetName, Qemu>>;

export function qemuCommand(qemu: Qemu, executable: string): Command {
  return [qemu.program, ...qemu.args, executable];
}
