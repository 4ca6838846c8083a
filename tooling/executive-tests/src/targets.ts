import { fileURLToPath } from "node:url";
import { erc32Support } from "@rtems/bsp-erc32/support";
import { leon3 } from "@rtems/bsp-leon";
import { leon3Support } from "@rtems/bsp-leon/support";
import { type SparcFeatures, sparc } from "@rtems/cpu-sparc";
import type { BoardSupport } from "@rtems/score";

/** A system that the port validation suite runs on. */
export interface Target {
  readonly name: string;
  readonly support: BoardSupport;
  /** The file in `guest` that implements `validation.h`. */
  readonly assembly: string;
}

export const leon3With = (features: Partial<SparcFeatures>): BoardSupport =>
  leon3Support({ ...leon3, cpu: sparc({ model: "leon3", clock: "50MHz", features }) });

export const SPARC_TARGETS: readonly Target[] = Object.entries({
  erc32: erc32Support(),
  leon3: leon3Support(),
  "leon3-4windows-soft": leon3With({ registerWindows: 4, hasFpu: false }),
  "leon3-32windows": leon3With({ registerWindows: 32 }),
}).map(([name, support]) => ({ name, support, assembly: "sparc.S" }));

export const TARGETS: readonly Target[] = [...SPARC_TARGETS];

export const pathOf = (relative: string): string => fileURLToPath(new URL(`../${relative}`, import.meta.url));

/** It is committed, so that the suite needs no cross compiler. */
export const executableOf = ({ name }: Target): string => pathOf(`prebuilt/validation-${name}.elf`);
