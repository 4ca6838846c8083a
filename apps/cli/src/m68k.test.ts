import { assembleM68k } from "@rtems/testing";
import { describe, expect, test } from "vitest";
import { file, prebuilt, rtemsSim } from "../test/command.ts";
import { elf, intelHex, sRecords } from "../test/images.ts";

const run = (args, input) => rtemsSim(["run", ...args], input);
const [COLDFIRE_A_PLUS, COLDFIRE_B, CPU32] = [0x23, 0x05, 0x0081_0000];

const program = (name, source, { load = 0x1000, flags = 0 } = {}) =>
  file(name, elf(assembleM68k(source, load), { load, flags, machine: 4 }));

const GEN68K = "moveq #0x21,d0; move.l d0,0xff0000; clr.l 0xff0300";
const MVME167 = "move.b #0x21,-(sp); trap #15; dc.w 0x20; trap #15; dc.w 0x63";
const UC5282 = "moveq #0x21,d0; move.b d0,0x4000020c; moveq #0,d0; trap #2";
const rom = assembleM68k(`dc.l 0x8000, 8; ${GEN68K}`, 0);

describe("without --board", () => {
  test.each([
    ["a ROM in S-records", [file("rom.srec", sRecords(0, rom))]],
    ["a ROM in Intel HEX", [file("rom.hex", intelHex(0, rom))]],
    ["a raw ROM", ["--raw", "0", file("rom.bin", rom)]],
    ["a program for 167Bug at address 0", [program("bug.elf", MVME167, { load: 0 })]],
    ["S-records for 167Bug", [file("bug.srec", sRecords(0x1_0000, assembleM68k(MVME167, 0)))]],
    [
      "a program for the uCbootloader",
      [program("uc.elf", UC5282, { load: 0x4_0000, flags: COLDFIRE_A_PLUS })],
    ],
  ])("%s finds its board", async (_, args) => {
    expect(await run(args)).toMatchObject({ status: 0, stdout: "!" });
  });

  test.each([
    [0, "gen68k, mvme167"],
    [COLDFIRE_A_PLUS, "gen68k, uC5282"],
  ])("a program with the flags %i and no other sign is offered %s", async (flags, boards) => {
    const stderr = expect.stringMatching(`choose one with --board: ${boards}\n$`);
    expect(await run([program("plain.elf", GEN68K, { flags })])).toEqual({ status: 2, stdout: "", stderr });
  });
});

test.each([
  [COLDFIRE_B, "mov3q.l #1,d1"],
  [CPU32, "tblu.w d1:d2,d3"],
])("gen68k takes its model from the flags %i, unless --cpu is given", async (flags, instruction) => {
  const args = ["--board", "gen68k", program("model.elf", `${instruction}; ${GEN68K}`, { flags })];
  expect(await run(args)).toMatchObject({ status: 0, stdout: "!" });
  expect(await run(["--cpu", "mc68040", ...args])).toMatchObject({ status: 1, stdout: "" });
});

test.each(["mc68000", "mc68060"])("mvme167 takes --cpu %s", async (model) => {
  expect(await run(["--cpu", model, program("other.elf", MVME167)])).toMatchObject({
    status: 0,
    stdout: "!",
  });
});

test.each([
  ["a fatal halt", "move.l #0x1234,d0; stop #0x2700", /stop with interrupts disabled.*0x00001234/],
  [
    "an exception",
    "nop; illegal",
    /no handler for a trap: trap 0x04, illegal instruction, at 0x00001002\n.*: illegal\n/,
  ],
  [
    "an unknown call",
    "trap #15; dc.w 0x777",
    /167Bug's call 0x0777 is not served by the simulator, at 0x00001000/,
  ],
  [
    "a wait for input that has ended",
    "trap #15; dc.w 0",
    /sleeps at 0x00001000, and no timer or input is left/,
  ],
])("%s is explained, with status 1", async (_, source, explanation) => {
  const stderr = expect.stringMatching(explanation);
  expect(await run(["--board", "mvme167", program("ending.elf", source)])).toEqual({
    status: 1,
    stdout: "",
    stderr,
  });
});

test("a C program reads stdin and gives its status", async () => {
  const stderr = expect.stringContaining("exited with status 3");
  expect(await run([prebuilt("echo-gen68k-mc68020")], "fail\n")).toEqual({
    status: 1,
    stdout: "ready\n",
    stderr,
  });
});

test("the user is told when the loader changes an image", async () => {
  const source = `${MVME167}; .ascii "RTEMS "; dc.l 0x5000, 0x5000, 0xffffffff`;
  const stderr = expect.stringMatching(/^rtems-sim: .*huge\.elf: the image was linked for 4 GiB/);
  expect(await run([program("huge.elf", source, { load: 0 })])).toEqual({ status: 0, stdout: "!", stderr });
});
