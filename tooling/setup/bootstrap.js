// Installs and builds the workspace on a machine that has only Node. Both steps are quick when
// nothing has changed.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const root = new URL("../../", import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

// A shell finds `npx.cmd` and `pnpm.cmd` on Windows.
const shell = (command, stdio) =>
  spawnSync(command, {
    cwd: root,
    shell: true,
    stdio,
    encoding: "utf8",
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  });

const hasRightPnpm = `pnpm@${shell("pnpm --version", "pipe").stdout?.trim()}` === packageManager;
const pnpm = hasRightPnpm ? "pnpm" : `npx --yes ${packageManager}`;

for (const step of ["install --frozen-lockfile --config.confirmModulesPurge=false", "run build"]) {
  // Progress goes to stderr, which leaves stdout to the guest.
  const { status } = shell(`${pnpm} ${step}`, ["ignore", 2, 2]);
  if (status !== 0) {
    console.error(`Set-up failed at "pnpm ${step}".`);
    process.exit(status ?? 1);
  }
}
