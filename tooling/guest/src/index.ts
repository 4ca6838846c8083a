export {
  BuildError,
  type Command,
  type CommandResult,
  cachedFolder,
  cachePath,
  fingerprint,
  isInstalled,
  NotInstalledError,
  runCommand,
} from "@rtems/classic/node/internal";
export {
  buildGuest,
  type GuestBuild,
  type GuestCompiler,
  guestCompiler,
  hasGuestCompiler,
} from "./compiler.ts";
export { firstDifference } from "./differences.ts";
export { type PrebuiltBoard, type PrebuiltProgram, prebuiltGuest } from "./prebuilt.ts";
export { type Qemu, qemuCommand, qemuFor } from "./qemu.ts";
export { runOnSis, type SisResult } from "./sis.ts";
export type { TargetName } from "./targets.ts";
