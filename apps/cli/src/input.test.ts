import { spawn, spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { BIN, prebuilt, RunningCommand } from "../test/command.ts";

const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

/** Runs a shell command on a new terminal, between two reports of the terminal's settings. */
function onTerminal(command) {
  const env = {
    ...process.env,
    SHELL: "/bin/sh",
    NODE: process.execPath,
    BIN,
    GUEST: prebuilt("echo-erc32"),
  };
  const line = `stty -g; ${command}; echo "status $?"; stty -g`;
  return new RunningCommand(spawn("script", ["--quiet", "--command", line, "/dev/null"], { env }));
}

/** The lines between the two reports, which must agree. */
async function transcript(command) {
  const lines = (await command.ended).stdout.trimEnd().split("\r\n");
  expect(lines[0]).toMatch(/^[\da-f:]+$/);
  expect(lines.at(-1)).toBe(lines[0]);
  return lines.slice(1, -1);
}

const RUN = '"$NODE" "$BIN" run "$GUEST"';
const stopped = expect.stringMatching(/^rtems-sim: stopped after/);

describe.skipIf(!hasScript)("on a terminal (skipped without util-linux's script)", () => {
  test("keys reach the guest without the terminal's own echo", async () => {
    const command = onTerminal(RUN);
    await command.shows("ready");
    command.type("hello\r");
    await command.shows("HELLO");
    command.type("quit\r");
    expect(await transcript(command)).toEqual([
      "ready",
      "HELLO",
      expect.stringContaining("exited"),
      "status 0",
    ]);
  });

  test("Ctrl-C stops the run", async () => {
    const command = onTerminal(RUN);
    await command.shows("ready");
    command.type("\x03");
    expect(await transcript(command)).toEqual(["ready", stopped, "status 130"]);
  });

  test("SIGINT stops the run", async () => {
    const command = onTerminal(`sh -c 'echo "pid $$"; exec ${RUN}'`);
    const [, pid] = /pid (\d+)/.exec(await command.shows("ready"));
    process.kill(Number(pid), "SIGINT");
    expect(await transcript(command)).toEqual([`pid ${pid}`, "ready", stopped, "status 130"]);
  });

  test("a run in the background, as under timeout, leaves the terminal alone and is not suspended", async () => {
    const command = onTerminal(`timeout --signal KILL 30 ${RUN} --time-limit 10ms`);
    expect(await transcript(command)).toEqual(["ready", expect.stringContaining("time limit"), "status 124"]);
  });
});
