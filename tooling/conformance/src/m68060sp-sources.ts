import { existsSync, statSync } from "node:fs";
import {
  cachedFolder,
  cachePath,
  fingerprint,
  isInstalled,
  NotInstalledError,
  runCommand,
} from "@rtems/guest";
import { CannotRun } from "./suite.ts";

const SOURCE_PACKAGE = "linux-source-6.1";
const ARCHIVE = `/usr/src/${SOURCE_PACKAGE}.tar.xz`;
const FOLDER = `${SOURCE_PACKAGE}/arch/m68k/ifpsp060`;
const FILES = ["isp", "fpsp", "pfpsp", "ilsp", "fplsp", "itest", "ftest"].map(
  (name) => `${FOLDER}/${name}.sa`,
);

/** Unpacks the release files of Motorola's 68060 package into the cache, once for each archive. */
export function unpackMotorolaPackage(): Promise<string> {
  if (!existsSync(ARCHIVE)) throw new NotInstalledError("Motorola's 68060 package", SOURCE_PACKAGE);
  const id = fingerprint([ARCHIVE, String(statSync(ARCHIVE).size)]);

  return cachedFolder(cachePath("m68060sp", `sources-${id}`), async (folder) => {
    if (!isInstalled("xz")) throw new NotInstalledError("xz", "xz-utils");
    const strip = `--strip-components=${FOLDER.split("/").length}`;
    // With --occurrence, tar stops at the last of the files, early in a very large archive.
    const tar = await runCommand(["tar", "-xf", ARCHIVE, "-C", folder, strip, "--occurrence", ...FILES]);
    if (tar.status !== 0) throw new CannotRun(`cannot unpack ${ARCHIVE}: ${tar.stderr.trim()}`);
  });
}
