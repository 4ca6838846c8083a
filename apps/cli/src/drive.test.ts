import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { file, opened, prebuilt, rtemsSim, start, statistic } from "../test/command.ts";
import { ERC32_RAM, fatal, rawProgram } from "../test/images.ts";

const echo = prebuilt("echo-erc32");

/** Prints "!", then powers down with this interrupt mask and traps disabled; exits if it wakes. */
const sleeper = (mask) =>
  rawProgram(
    "sleeper.bin",
    ERC32_RAM,
    `wr %g0, 0x80, %psr; set 0x01f80000, %o0
    mov 0x21, %o1; st %o1, [%o0 + 0xe0]; mov 1 << 4, %o1; st %o1, [%o0 + 0x50]
    set ${mask}, %o1; st %o1, [%o0 + 0x4c]; st %g0, [%o0 + 8]
    ${fatal(5, 0)}`,
  );

describe("input", () => {
  test.each(["erc32", "leon3"])("a pipe holds a conversation on %s", async (board) => {
    const command = start(["run", prebuilt(`echo-${board}`)]);
    await command.shows("ready\n");
    command.type("né\x03\n");
    await command.shows("Né\x03\n");
    command.type("quit\n");
    expect(await command.ended).toMatchObject({ status: 0, stdout: "ready\nNé\x03\n" });
  });

  test("a long input arrives whole from a pipe and from a file", async () => {
    const text = Array.from({ length: 700 }, (_, line) => `${"line ".repeat(20)}${line}\n`).join("");
    const copier = rawProgram(
      "copy.bin",
      ERC32_RAM,
      `wr %g0, 0x80, %psr; set 0x01f80000, %o0; st %g0, [%o0 + 0x4c]
      1: st %g0, [%o0 + 8]; ld [%o0 + 0xe0], %o1; andcc %o1, 0xff, %o1; be 2f; mov 1 << 4, %o2
      st %o1, [%o0 + 0xe0]; ba 1b; st %o2, [%o0 + 0x50]
      2: ${fatal(5, 0)}`,
    );
    const fromFile = start(["run", ...copier], opened(file("long.txt", `${text}\0`), "r")).ended;
    for (const { status, stdout } of [await fromFile, await rtemsSim(["run", ...copier], `${text}\0`)])
      expect([status, stdout === text]).toEqual([0, true]);
  });

  test("a file gives the same cycles whichever way the code is run", async () => {
    const input = file("script.txt", "one\ntwo\nquit\n");
    const run = (...options) => start(["run", "--stats", ...options, echo], opened(input, "r")).ended;
    const [first, second] = [await run(), await run("--interpret", "--real-time")];
    expect(first).toMatchObject({ status: 0, stdout: "ready\nONE\nTWO\n" });
    expect(statistic(second, "cycles")).toBe(statistic(first, "cycles"));
  });

  test("a file that is open only for writing is no input", async () => {
    const { status } = await start(["run", "--time-limit", "1ms", echo], opened(file("sink", ""), "w")).ended;
    expect(status).toBe(124);
  });

  test("a sleeping guest waits for input while more may come", async () => {
    const [woken, left] = [1, 2].map(() => start(["run", ...sleeper(0)]));
    await Promise.all([woken.shows("!"), left.shows("!")]);
    woken.type("x");
    left.child.stdin.end();
    expect((await woken.ended).status).toBe(0);
    expect(await left.ended).toMatchObject({ status: 1, stderr: expect.stringContaining("sleeps") });
  });

  test("a guest that sleeps through its input is not waited for", async () => {
    const input = opened(file("unread.txt", "x".repeat(200_000)), "r");
    const result = await start(["run", ...sleeper(0x7ffe)], input).ended;
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("sleeps") });
  });
});

test.each([
  ["SIGINT", "a busy guest", () => [echo], "ready\n"],
  ["SIGTERM", "a sleeping guest", () => sleeper(0), "!"],
])("%s stops %s cleanly, with status 130 and the statistics", async (signal, _, program, stdout) => {
  const command = start(["run", "--stats", ...program()]);
  await command.shows(stdout);
  command.child.kill(signal);
  const stderr = expect.stringMatching(/^rtems-sim: stopped after .*\nrtems-sim: statistics\n/);
  expect(await command.ended).toEqual({ status: 130, stdout, stderr });
});

describe("output", () => {
  test("a closed pipe ends the run with one line", async () => {
    const command = start(["run", echo]);
    await command.shows("ready\n");
    command.child.stdout.destroy();
    command.type("anyone\n");
    const stderr = "rtems-sim: cannot write the output: the pipe was closed\n";
    expect(await command.ended).toMatchObject({ status: 1, stderr });
  });

  describe.skipIf(!existsSync("/dev/full"))("on a full disk (needs /dev/full)", () => {
    test.each([[["run", echo]], [["boards"]]])("stdout ends the command with one line (%#)", async (args) => {
      const stderr = "rtems-sim: cannot write the output: the disk is full\n";
      expect(await start(args, "ignore", opened("/dev/full", "w")).ended).toMatchObject({
        status: 1,
        stderr,
      });
    });

    test("stderr leaves the status as it is", async () => {
      const command = start(["run", "--time-limit", "1ms", echo], "ignore", "pipe", opened("/dev/full", "w"));
      expect(await command.ended).toMatchObject({ status: 124, stdout: "ready\n" });
    });
  });
});
