import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { prebuiltGuest } from "@rtems/guest";
import { expect, it, onTestFinished } from "vitest";
import { measure } from "./measurement.ts";
import { openProgram } from "./programs.ts";
import { formatComparison } from "./report.ts";
import { commandRunner, peersFor, type Runner, simulatorArguments } from "./runners.ts";

const printing = (name: string, console: string, log: string[] = []): Runner => ({
  name,
  run: async () => ({ seconds: log.push(name), console }),
});

it("interleaves the runners", async () => {
  const log: string[] = [];
  const { seconds } = await measure([printing("a", "x\r\n", log), printing("b", "x\n", log)], { runs: 2 });
  expect(Object.fromEntries(seconds)).toEqual({ a: [1, 3], b: [2, 4] });
});

it("fails on different output, outside the lines to ignore", async () => {
  const runners = [printing("a", "sum 1\ntime 5\n"), printing("b", "sum 1\ntime 6\n")];
  expect((await measure(runners, { runs: 1 })).problem).toBe('a printed "time 5" against "time 6" on b');
  expect((await measure(runners, { runs: 1, ignored: /^time/ })).problem).toBeUndefined();
});

it("fails on an exit status", async () => {
  const runner = commandRunner("a", [process.execPath, "-e", "console.error('oh'); process.exit(3)"]);
  expect((await measure([runner], { runs: 1 })).problem).toBe("a: exit status 3: oh");
});

it("averages each peer's ratios over the programs that it ran", () => {
  const row = (name: string, seconds: Record<string, number[]>) => ({
    name,
    seconds: new Map(Object.entries(seconds)),
  });
  const rows = [
    row("p", { us: [9, 1, 1], peer: [2] }),
    row("q", { us: [1], peer: [7, 9] }),
    row("r", { us: [1] }),
    { ...row("s", {}), problem: "wrong" },
  ];
  expect(formatComparison(rows, "us").replace(/ +/g, " ").split("\n").slice(1)).toEqual([
    "p 1.00 s 2.00 s 2.00",
    "q 1.00 s 8.00 s 8.00",
    "r 1.00 s - -",
    "s FAILED",
    "geometric mean 4.00",
  ]);
});

it("gives each kind of workload a mean of its own", () => {
  const row = (kind: string, peer: number) => ({
    name: "p",
    kind,
    seconds: new Map(Object.entries({ us: [1], peer: [peer] })),
  });
  const table = formatComparison([row("integer", 1), row("real", 16), row("integer", 4)], "us");
  expect(table.replace(/ +/g, " ").split("\n").slice(-3)).toEqual([
    "geometric mean 4.00",
    " integer 2.00",
    " real 16.00",
  ]);
});

it("runs an m68k executable on the model in its name, beside its Linux twin", () => {
  const folder = mkdtempSync(join(tmpdir(), "rtems-sim-bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [ours, twin] = ["x-gen68k-mc68020.elf", "x-linux-mc68020.elf"].map((name) => join(folder, name));
  copyFileSync(prebuiltGuest("demo", "gen68k-mc68020"), ours);
  expect(simulatorArguments(openProgram(ours)).slice(1)).toEqual([
    "run",
    "--board",
    "gen68k",
    "--cpu",
    "mc68020",
    ours,
  ]);
  expect(openProgram(ours).userModeExecutable).toBeUndefined();
  writeFileSync(twin, "");
  expect(openProgram(ours).userModeExecutable).toBe(twin);
});

it("says that an ERC32 program has no peer but SIS", () => {
  const program = openProgram(prebuiltGuest("demo", "erc32"));
  expect(peersFor(program, undefined)).toEqual({ peers: [], missing: [expect.stringContaining("--sis")] });
  expect(peersFor(program, "sis").peers.map(({ name }) => name)).toEqual(["sis"]);
});
