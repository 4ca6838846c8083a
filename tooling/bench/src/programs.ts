import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildGuest } from "@rtems/guest";
import { type Image, readImage } from "@rtems/image";
import { type Platform, platformOf, platforms, type WorkloadKind } from "./platforms.ts";

/** The command line asks for something that cannot be done. */
export class UsageError extends Error {}

export interface Program {
  readonly name: string;
  readonly platform: Platform;
  readonly executable: string;
  /** The same code built as a Linux process. */
  readonly userModeExecutable?: string;
  /** Known only of our own workloads. */
  readonly kind?: WorkloadKind;
}

const workloadFolder = fileURLToPath(new URL("../workloads", import.meta.url));

export const workloadNames: readonly string[] = readdirSync(workloadFolder)
  .filter((name) => name.endsWith(".c"))
  .map((name) => basename(name, ".c"))
  .sort();

const FLOATING_POINT_WORKLOADS = ["fft", "orbits"];

const ending = (target: string): string => `-${target}.elf`;

/** Builds a workload into a folder, for each of these platforms that runs its kind. */
export async function buildWorkload(
  name: string,
  wanted: readonly Platform[],
  folder: string,
): Promise<Program[]> {
  const build = {
    sources: [join(workloadFolder, `${name}.c`)],
    flags: ["-O2", "-Wall", "-Wextra", "-Werror"],
  };
  const kind = FLOATING_POINT_WORKLOADS.includes(name) ? "floating point" : "integer";
  const programs: Program[] = [];
  for (const platform of wanted) {
    if (!platform.workloads?.kinds.includes(kind)) continue;
    const { target, userMode } = platform.workloads;
    const executable = join(folder, name + ending(target));
    const userModeExecutable = join(folder, name + ending(userMode));
    await buildGuest(target, { ...build, output: executable });
    await buildGuest(userMode, { ...build, output: userModeExecutable });
    programs.push({ name, platform, executable, userModeExecutable, kind });
  }
  return programs;
}

/** An executable that is named as a built workload is, with its Linux twin if that lies beside it. */
function programByName(executable: string): Program | undefined {
  for (const platform of platforms) {
    const { workloads } = platform;
    if (workloads === undefined || !executable.endsWith(ending(workloads.target))) continue;
    const stem = executable.slice(0, -ending(workloads.target).length);
    const twin = stem + ending(workloads.userMode);
    return {
      name: basename(stem),
      platform,
      executable,
      userModeExecutable: existsSync(twin) ? twin : undefined,
    };
  }
  return undefined;
}

/** pnpm runs scripts from the root, but a path means what it meant where the user typed it. */
export function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

export function openProgram(path: string): Program {
  const executable = userPath(path);
  if (!existsSync(executable)) {
    throw new UsageError(`${path} is neither a file nor a workload (${workloadNames.join(", ")})`);
  }
  let image: Image;
  try {
    image = readImage(readFileSync(executable));
  } catch (error) {
    throw new UsageError(`${path}: ${(error as Error).message}`);
  }
  const named = programByName(executable);
  if (named !== undefined && named.platform.architecture === image.architecture) return named;
  const platform = platformOf(image);
  if (platform === undefined) {
    const boards = platforms.flatMap(({ name, ram }) => (ram ? name : [])).join(" or ");
    throw new UsageError(`${path} is not an ELF executable that starts in the RAM of ${boards}`);
  }
  return { name: basename(path), platform, executable };
}
