import { sparc } from "@rtems/cpu-sparc";
import { type Board, defineBoard, ram, rom } from "@rtems/machine";
import { mec } from "./mec/mec.ts";

/** The board of RTEMS's `erc32` BSP, with the clock and memory that SIS gives it. */
export const erc32: Board = defineBoard({
  name: "erc32",
  description: "ESA's ERC32 (TSC695), SPARC V7",
  cpu: sparc({ model: "erc32", clock: "14MHz" }),
  memory: [rom({ name: "prom", at: 0x0000_0000, size: "16MiB" }), ram({ at: 0x0200_0000, size: "16MiB" })],
  devices: { mec: mec() },
});
