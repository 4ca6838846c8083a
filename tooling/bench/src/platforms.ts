import { type Qemu, qemuFor, type TargetName } from "@rtems/guest";
import type { Architecture, Image } from "@rtems/image";

/** A board of ours, and the peers that can run the same executable. */
export interface Platform {
  readonly board: TargetName;
  readonly architecture: Architecture;
  /** An executable belongs to the board whose RAM holds its entry. */
  readonly ram: { readonly start: number; readonly size: number };
  readonly qemu?: Qemu;
  /** The board's name on SIS's command line. */
  readonly sis?: string;
  /** Our workloads run on the boards that have this: the same code as a Linux process. */
  readonly userMode?: { readonly target: TargetName; readonly qemu: Qemu };
}

const MiB = 2 ** 20;

export const platforms: readonly Platform[] = [
  {
    board: "leon3",
    architecture: "sparc",
    ram: { start: 0x4000_0000, size: 64 * MiB },
    qemu: qemuFor.leon3,
    sis: "leon3",
    userMode: { target: "sparc-linux", qemu: qemuFor["sparc-linux"] },
  },
  { board: "erc32", architecture: "sparc", ram: { start: 0x0200_0000, size: 16 * MiB }, sis: "erc32" },
];

export function platformOf({ architecture, entry }: Image): Platform | undefined {
  if (entry === undefined) return undefined;
  return platforms.find(
    ({ architecture: wanted, ram }) =>
      architecture === wanted && entry >= ram.start && entry < ram.start + ram.size,
  );
}
