import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cachedFolder, cachePath, fingerprint } from "./cache.ts";
import { type Command, isInstalled, NotInstalledError, runCommand } from "./commands.ts";
import { type Target, type TargetName, targets } from "./targets.ts";

const runtimeFolder = fileURLToPath(new URL("../runtime", import.meta.url));

/** The library's functions never set errno, so GCC may replace `sqrt` with an instruction. */
const commonFlags = ["-fno-pie", "-fno-stack-protector", "-fno-math-errno", "-nostdinc"];

const runtimeFlags = [
  ...["-std=gnu11", "-O2", "-Wall", "-Wextra", "-ffunction-sections", "-fdata-sections"],
  // Otherwise GCC turns the loop in memset into a call of memset.
  ...["-ffreestanding", "-fno-tree-loop-distribute-patterns"],
  "-Wa,--noexecstack",
];

const linkFlags = ["-nostdlib", "-static", "-no-pie", "-Wl,--gc-sections,--build-id=none"];

/** The compiler or the linker refused. The message is theirs. */
export class BuildError extends Error {}

export interface GuestBuild {
  /** Paths of C and assembly files. */
  readonly sources: readonly string[];
  readonly output: string;
  /** For GCC, after the target's own. The default is `-O2`. */
  readonly flags?: readonly string[];
}

export interface GuestCompiler {
  /** Changes whenever the compiler, the runtime or the target's flags do. */
  readonly fingerprint: string;
  build(guest: GuestBuild): Promise<void>;
}

export function hasGuestCompiler(target: TargetName): boolean {
  return isInstalled(`${targets[target].toolchain.prefix}gcc`);
}

/** Builds one executable. Throws `NotInstalledError`, naming the package, if there is no cross compiler. */
export async function buildGuest(target: TargetName, guest: GuestBuild): Promise<void> {
  await (await guestCompiler(target)).build(guest);
}

/** For many builds: finds the cross compiler, and builds the runtime into the cache if it is not there. */
export async function guestCompiler(name: TargetName): Promise<GuestCompiler> {
  const target: Target = targets[name];
  const { toolchain } = target;
  const gcc = `${toolchain.prefix}gcc`;
  if (!hasGuestCompiler(name)) throw new NotInstalledError(gcc, toolchain.debianPackage);

  const includes = [
    (await runTool([gcc, "-print-file-name=include"])).trim(),
    ...["libc/include", "include", ...toolchain.includes].map((folder) => join(runtimeFolder, folder)),
  ];
  const flags = [...toolchain.flags, ...target.processorFlags, ...commonFlags];
  const compile: Command = [gcc, ...flags, ...includes.flatMap((folder) => ["-isystem", folder])];
  const version = await runTool([gcc, "--version"]);
  const id = fingerprint([
    version,
    JSON.stringify([target, flags, runtimeFlags, linkFlags]),
    ...runtimeFiles(),
  ]);
  const built = await cachedFolder(cachePath("runtime", `${name}-${id}`), (folder) =>
    buildRuntime(target, compile, folder),
  );

  const link = [
    ...linkFlags,
    ...target.linkFlags,
    ...(target.linkerScript ? ["-T", join(runtimeFolder, target.linkerScript)] : []),
    ...target.platform.map((source) => join(built, objectName(source))),
    join(built, "libc.a"),
  ];
  return {
    fingerprint: id,
    async build({ sources, output, flags = ["-O2"] }: GuestBuild): Promise<void> {
      await runTool([...compile, ...flags, ...sources, ...link, "-o", output]);
    },
  };
}

async function buildRuntime(target: Target, compile: Command, folder: string): Promise<void> {
  const library = ["libc", ...target.toolchain.library].flatMap(sourcesIn);
  for (const source of [...target.platform, ...library]) {
    await runTool(
      [...compile, ...runtimeFlags, "-c", source, "-o", join(folder, objectName(source))],
      runtimeFolder,
    );
  }
  await runTool([`${target.toolchain.prefix}ar`, "rcsD", "libc.a", ...library.map(objectName)], folder);
}

function sourcesIn(folder: string): string[] {
  const names = readdirSync(join(runtimeFolder, folder)).filter((name) => /\.[cS]$/.test(name));
  return names.sort().map((name) => `${folder}/${name}`);
}

function objectName(source: string): string {
  return source.replaceAll("/", "-").replace(/\.[cS]$/, ".o");
}

/** The name and the contents of every file of the runtime. */
function runtimeFiles(): (string | Uint8Array)[] {
  return readdirSync(runtimeFolder, { recursive: true, encoding: "utf8" })
    .sort()
    .filter((name) => statSync(join(runtimeFolder, name)).isFile())
    .flatMap((name) => [name, readFileSync(join(runtimeFolder, name))]);
}

async function runTool(command: Command, cwd?: string): Promise<string> {
  // Callers read the diagnostics, which must not depend on the user's language.
  const result = await runCommand(command, { cwd, env: { ...process.env, LC_ALL: "C" } });
  if (result.status !== 0) throw new BuildError(result.stderr.trim() || `${command[0]} was killed`);
  return result.stdout;
}
