import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildGuest } from "@rtems/guest";
import { type Image, readImage } from "@rtems/image";
import { type Platform, platformOf, platforms } from "./platforms.ts";

/** The command line asks for something that cannot be done. */
export class UsageError extends Error {}

export interface Program {
  readonly name: string;
  readonly platform: Platform;
  readonly executable: string;
  /** The same code built as a Linux process. Only our own workloads have one. */
  readonly userModeExecutable?: string;
}

const workloadFolder = fileURLToPath(new URL("../workloads", import.meta.url));

export const workloadNames: readonly string[] = readdirSync(workloadFolder)
  .filter((name) => name.endsWith(".c"))
  .map((name) => basename(name, ".c"))
  .sort();

/** Builds a workload into a folder, for each platform that runs workloads. */
export async function buildWorkload(name: string, folder: string): Promise<Program[]> {
  const build = {
    sources: [join(workloadFolder, `${name}.c`)],
    flags: ["-O2", "-Wall", "-Wextra", "-Werror"],
  };
  const programs: Program[] = [];
  for (const platform of platforms) {
    if (platform.userMode === undefined) continue;
    const executable = join(folder, `${name}-${platform.board}.elf`);
    const userModeExecutable = join(folder, `${name}-${platform.userMode.target}.elf`);
    await buildGuest(platform.board, { ...build, output: executable });
    await buildGuest(platform.userMode.target, { ...build, output: userModeExecutable });
    programs.push({ name, platform, executable, userModeExecutable });
  }
  return programs;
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
  const platform = platformOf(image);
  if (platform === undefined) {
    const boards = platforms.map(({ board }) => board).join(" or ");
    throw new UsageError(`${path} is not an ELF executable that starts in the RAM of ${boards}`);
  }
  return { name: basename(path), platform, executable };
}
