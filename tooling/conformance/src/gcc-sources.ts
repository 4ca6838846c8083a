import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import {
  cachedFolder,
  cachePath,
  fingerprint,
  isInstalled,
  NotInstalledError,
  runCommand,
} from "@rtems/guest";
import { type Directives, readDirectives, readScriptFlags, type TestTarget } from "./dejagnu.ts";
import { CannotRun } from "./suite.ts";

const SOURCE_PACKAGE = "gcc-12-source";
const SOURCE_FOLDER = "/usr/src/gcc-12";
const MEMBER = "*/gcc/testsuite/gcc.c-torture/execute";

/** What the suite's driver for the `ieee` folder adds on a target without signals. */
const IEEE_FLAGS = ["-fno-inline", "-DSIGNAL_SUPPRESS"];

/** And on m68k, whose registers hold more digits than a `double` does. */
const M68K_IEEE_FLAGS = ["-ffloat-store"];

/** Unpacks `gcc.c-torture/execute` into the cache, once for each archive. */
export function unpackTortureTests(): Promise<string> {
  const names = existsSync(SOURCE_FOLDER) ? readdirSync(SOURCE_FOLDER) : [];
  const name = names.find((candidate) => /^gcc-.*\.tar\.xz$/.test(candidate));
  if (name === undefined) throw new NotInstalledError("GCC's source", SOURCE_PACKAGE);
  const archive = join(SOURCE_FOLDER, name);
  const id = fingerprint([name, String(statSync(archive).size)]);

  return cachedFolder(cachePath("gcc", `sources-${id}`), async (folder) => {
    if (!isInstalled("xz")) throw new NotInstalledError("xz", "xz-utils");
    const strip = `--strip-components=${MEMBER.split("/").length}`;
    const tar = await runCommand(["tar", "-xf", archive, "-C", folder, strip, "--wildcards", MEMBER]);
    if (tar.status !== 0) throw new CannotRun(`cannot unpack ${archive}: ${tar.stderr.trim()}`);
  });
}

/** Paths relative to the unpacked folder, in a fixed order. */
export function listTortureTests(folder: string): string[] {
  return ["", "ieee"].flatMap((subfolder) =>
    readdirSync(join(folder, subfolder))
      .filter((name) => name.endsWith(".c"))
      .sort()
      .map((name) => join(subfolder, name)),
  );
}

export function directivesOf(folder: string, test: string, target: TestTarget, option: string): Directives {
  const directives = readDirectives(readFileSync(join(folder, test), "latin1"), target, option);
  if (!test.startsWith("ieee/")) return directives;
  const script = join(folder, test.replace(/\.c$/, ".x"));
  const scriptFlags = existsSync(script) ? readScriptFlags(readFileSync(script, "latin1")) : [];
  const targetFlags = target.triplet.startsWith("m68k-") ? M68K_IEEE_FLAGS : [];
  return { ...directives, flags: [...IEEE_FLAGS, ...targetFlags, ...scriptFlags, ...directives.flags] };
}
