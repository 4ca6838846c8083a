import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";

export type Command = readonly [program: string, ...args: string[]];

export interface CommandOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** The process is killed after this long. */
  readonly timeoutSeconds?: number;
}

export interface CommandResult {
  /** Null if a signal ended the process. */
  readonly status: number | null;
  readonly timedOut: boolean;
  readonly stdout: string;
  readonly stderr: string;
  /** Wall time of the whole process. */
  readonly seconds: number;
}

/** Runs a program to its end with no input. Rejects only if the program cannot be started. */
export function runCommand(
  [program, ...args]: Command,
  options: CommandOptions = {},
): Promise<CommandResult> {
  return new Promise((resolve, reject) => {
    const { cwd, env, timeoutSeconds } = options;
    const start = performance.now();
    const child = spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    const timer =
      timeoutSeconds === undefined
        ? undefined
        : setTimeout(() => child.kill("SIGKILL"), timeoutSeconds * 1000);
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text: string) => {
        output[stream] += text;
      });
    }
    child.on("error", (error) => {
      clearTimeout(timer);
      reject(error);
    });
    child.on("close", (status) => {
      clearTimeout(timer);
      resolve({ ...output, status, timedOut: child.killed, seconds: (performance.now() - start) / 1000 });
    });
  });
}

/** Whether a program, given by its path or by a name on PATH, can be run. */
export function isInstalled(program: string): boolean {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = program.includes("/") ? [program] : folders.map((folder) => join(folder, program));
  return candidates.some((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

/** Something that has to be installed first. The message says what, and how. */
export class NotInstalledError extends Error {
  constructor(what: string, debianPackage: string) {
    super(`${what} is not installed (on Debian: apt-get install ${debianPackage})`);
  }
}
