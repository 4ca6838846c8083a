import { spawnSync } from "node:child_process";
import { NotInstalledError } from "@rtems/guest";

interface Invocation {
  readonly target: string;
  readonly tool: string;
  readonly args: string;
  readonly folder: string;
  readonly mayFail?: boolean;
}

/** All that one of Debian's cross binutils prints. */
export function runBinutil({ target, tool, args, folder, mayFail = false }: Invocation): string {
  const program = `${target}-${tool}`;
  const { error, status, stdout, stderr } = spawnSync(program, args.split(" "), {
    cwd: folder,
    env: { ...process.env, LC_ALL: "C" },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (error !== undefined) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw isMissing ? new NotInstalledError(program, `binutils-${target}`) : error;
  }
  if (status !== 0 && !mayFail) throw new Error(`${program} failed: ${stderr}`);
  return stdout + stderr;
}
