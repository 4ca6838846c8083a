import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const cli = path("../../apps/cli/bin/rtems-sim.js");

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", input: "" });
  expect(status, stderr).toBe(0);
  return stdout;
}

test.for(["erc32", "leon3"])("priority inheritance cures the inversion on %s", (board, { skip }) => {
  skip(spawnSync("sparc64-linux-gnu-gcc", ["--version"]).status !== 0, "needs gcc-sparc64-linux-gnu");
  const folder = mkdtempSync(join(tmpdir(), "example-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const executable = join(folder, "inversion.elf");
  node(
    cli,
    "cc",
    "--board",
    board,
    "-Wall",
    "-Werror",
    path("../priority-inversion/main.c"),
    "-o",
    executable,
  );
  const waits = [...node(cli, "run", executable).matchAll(/control waited (\d+) ms/g)].map(([, ms]) =>
    Number(ms),
  );
  expect(waits).toHaveLength(2);
  expect(waits[0]).toBeGreaterThan(100);
  expect(waits[1]).toBeLessThan(15);
});

test("the TypeScript application meets its deadlines", () => {
  const output = node("--import", "tsx", path("../telemetry/main.ts"));
  expect(output).toMatch(/^frame 1 sent at 7\d\d ms: 20\.8 C\r\n/);
  expect(output).toMatch(/frame 4 .*\r\n1\d\d periods, 0 missed\r\n$/);
});
