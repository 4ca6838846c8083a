/** For this repository's own tools, which build bare-metal programs on the same C library. It may change in any release. */

export { C_LIBRARY } from "./guest-files.ts";
export { cachedFolder, cachePath, fingerprint } from "./node/cache.ts";
export {
  type Command,
  type CommandResult,
  isInstalled,
  NotInstalledError,
  runCommand,
} from "./node/commands.ts";
export { BuildError, findPrefix, openToolchain, type Runtime } from "./node/toolchain.ts";
