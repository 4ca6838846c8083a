import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeModule } from "@rtems/m68060sp";
import { assembleM68k } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { ftest, itest } from "../../../packages/m68060sp/test/checks.ts";
import { findCallOut, moduleOf } from "../../../packages/m68060sp/test/rig.ts";
import { file, folder, rtemsSim } from "../test/command.ts";
import { elf, sRecords } from "../test/images.ts";

/** Modules in place of Motorola's, whose every entry point skips four bytes. */
const skipping = (kind, entries, done) =>
  moduleOf(kind, Array(entries).fill("go"), `go: addq.l #4,(2,sp); ${findCallOut(done)}; jmp (a5)`);

function release(name, modules) {
  mkdirSync(join(folder, name));
  for (const module of modules)
    file(`${name}/${module.kind}.sa`, writeModule(module, { syntax: "motorola" }));
  return join(folder, name);
}

const tests = release("tests", [itest, ftest]);
const whole = release("whole", [itest, ftest, skipping("isp", 8, 0x10), skipping("fpsp", 9, 0x30)]);

describe("060sp", () => {
  test("prints the tests' output and a summary", async () => {
    expect(await rtemsSim(["060sp", tests])).toEqual({
      status: 0,
      stdout: "\tmultiply...passed\n\tdenormal...passed\n\tconstant...passed\n\tdivide by zero...passed\n",
      stderr: "rtems-sim: 4 checks passed and 0 failed with the package builtin\n",
    });
  });

  test("with no package names the first unimplemented instruction", async () => {
    const { status, stdout, stderr } = await rtemsSim(["060sp", "--package", "none", tests]);
    expect([status, stdout.split("\n")[0]]).toEqual([1, "\tmultiply..."]);
    expect(stderr).toMatch(/3 of the 4 tests did not finish\n {2}multiply stopped at mulu.l d0,d1:d0: /);
  });

  test("takes the package from the folder", async () => {
    const { status, stdout } = await rtemsSim(["060sp", "--package", "motorola", whole]);
    expect([status, stdout.split("\n")[0]]).toEqual([1, "\tmultiply...1 failed"]);
  });

  test("fails a broken handler", async () => {
    const source = "dc.l own; own: moveq #1,d1; fsave -(sp); lea (12,sp),sp; rte";
    const handlers = file("broken.srec", sRecords(200, assembleM68k(source, 200)));
    const { status, stdout, stderr } = await rtemsSim([
      "060sp",
      "--package=builtin",
      "--handlers",
      handlers,
      tests,
    ]);
    expect([status, stdout.split("\n")[3]]).toEqual([1, "\tdivide by zero...1 failed"]);
    expect(stderr).toMatch(/3 checks passed and 1 failed .*\n {2}divide by zero failed\n$/);
  });

  const damaged = release("damaged", [itest]);
  file("damaged/ftest.sa", "\n\tdc.l\t$60ff000g\n");

  test.each([
    [[], "060sp takes one folder, not 0"],
    [[join(folder, "absent")], "absent: it does not exist"],
    [["--package", "motorola", tests], "tests has no isp.sa"],
    [["--package", "own", tests], '--package needs builtin, motorola or none, not "own"'],
    [[damaged], 'ftest.sa:2: "$60ff000g" is not a number'],
  ])("refuses bad input (%#)", async (args, message) => {
    const stderr = expect.stringContaining(message);
    expect(await rtemsSim(["060sp", ...args])).toEqual({ status: 2, stdout: "", stderr });
  });
});

describe("run on a 68060", () => {
  const source = "moveq #-1,d0; moveq #0,d1; mulu.l d0,d1:d0; addq.l #2,d1; move.l d1,0xff0300";
  const program = file("multiply.elf", elf(assembleM68k(source, 0x1000), { load: 0x1000, machine: 4 }));
  const run = (...args) => rtemsSim(["run", "--board", "gen68k", "--cpu", "mc68060", ...args, program]);

  test("has builtin, and reports what trapped", async () => {
    const { status, stderr } = await run("--stats");
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /package: 1\n {2}1 {2}0x00001004: mulu.l d0,d1:d0 \(unimplemented integer instruction\)\n$/,
    );
  });

  test.each([
    ["none", 1, "the 68060 leaves mulu.l to software"],
    [whole, 1, "exited with status 2"],
    ["motorola", 2, "the folder that holds isp.sa and fpsp.sa"],
  ])("takes another package (%#)", async (name, status, message) => {
    expect(await run("--package", name)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});
