import { describe, expect, test } from "vitest";
import { file, prebuilt, rtemsSim, statistic } from "../test/command.ts";
import {
  ERC32_RAM,
  elf,
  fatal,
  greeting,
  intelHex,
  LEON3_RAM,
  rawProgram,
  sRecords,
} from "../test/images.ts";

const run = (args, input) => rtemsSim(["run", ...args], input);
const echo = prebuilt("echo-erc32");

describe("the end of a run", () => {
  test.each(["erc32", "leon3"])(
    "the demonstration finds its board, %s, and ends with status 0",
    async (board) => {
      const { status, stdout } = await run([prebuilt(`demo-${board}`)]);
      expect([status, stdout]).toEqual([0, expect.stringContaining(board.toUpperCase())]);
    },
  );

  test("a guest's own status is told, and becomes 1", async () => {
    const stderr = "rtems-sim: the program exited with status 3 (RTEMS_FATAL_SOURCE_EXIT)\n";
    expect(await run([echo], "fail\n")).toEqual({ status: 1, stdout: "ready\n", stderr });
  });

  test("a crash shows the trap, the place and the registers", async () => {
    const { status, stdout, stderr } = await run([echo], "crash\n");
    expect([status, stdout]).toEqual([1, "ready\n"]);
    expect(stderr).toMatch(/^rtems-sim: .*mem_address_not_aligned, at misbehave\b.*4-byte read at 0x/);
    expect(stderr).toMatch(/: ld \[%o0\], %o0\n[\s\S]* o0 [\da-f]{8}[\s\S]* psr [\da-f]{8}/);
  });

  test.each([
    ["a fatal error", ERC32_RAM, fatal(0, 5), /INTERNAL_ERROR_CORE.*INTERNAL_ERROR_THREAD_EXITTED/],
    [
      "a jump to nowhere",
      ERC32_RAM,
      "set 0x70000000, %o0; jmp %o0; nop",
      /error mode[\s\S]*instruction_access_exception/,
    ],
    [
      "a dead loop",
      ERC32_RAM,
      "wr %g0, 0x80, %psr; nop; nop; nop; ba,a .",
      /endless loop with interrupts disabled/,
    ],
    ["a sleep that nothing can end", LEON3_RAM, "1: wr %g0, %asr19; ba,a 1b", /sleeps at 0x4000000/],
  ])("%s is explained, with status 1", async (_, address, source, explanation) => {
    const stderr = expect.stringMatching(explanation);
    expect(await run(rawProgram("ending.bin", address, source))).toEqual({ status: 1, stdout: "", stderr });
  });

  test("the time limit counts simulated time, and gives status 124", async () => {
    const result = await run(["--time-limit=10ms", "--stats", echo]);
    expect([result.status, result.stdout]).toEqual([124, "ready\n"]);
    expect(result.stderr).toMatch(/time limit was reached after 0\.01 s .* at __platform_read\+0x/);
    expect(statistic(result, "cycles")).toBeCloseTo(140_000, -1);
  });

  test("an idle hour takes a few instructions", async () => {
    const result = await run([
      "--time-limit",
      "1h",
      "--stats",
      ...rawProgram("idle.bin", ERC32_RAM, "ba,a ."),
    ]);
    expect([result.status, statistic(result, "simulated time")]).toEqual([124, 3600]);
    expect(statistic(result, "instructions")).toBeLessThan(5);
  });
});

describe("images", () => {
  test.each([
    ["S-records", [file("image.srec", sRecords(ERC32_RAM + 0x100, greeting))]],
    ["Intel HEX", [file("image.hex", intelHex(ERC32_RAM + 0x100, greeting))]],
    ["raw bytes", ["--raw", String(ERC32_RAM), file("image.bin", greeting)]],
    [
      "an ELF file that lies in PROM and is linked for elsewhere",
      ["--board", "erc32", file("prom.elf", elf(greeting, { load: 0, run: 0x7000_0000 }))],
    ],
  ])("it runs %s", async (_, args) => {
    expect(await run(args)).toMatchObject({ status: 0, stdout: "!" });
  });
});

describe("options", () => {
  test("--interpret compiles nothing and changes nothing", async () => {
    const args = ["--stats", prebuilt("demo-leon3")];
    const [compiled, interpreted] = [await run(args), await run(["--interpret", ...args])];
    const facts = (result) => [result.stdout, statistic(result, "cycles"), statistic(result, "instructions")];
    expect(facts(interpreted)).toEqual(facts(compiled));
    expect(statistic(interpreted, "regions compiled")).toBe(0);
    expect(statistic(compiled, "regions compiled")).toBeGreaterThan(0);
  });

  test("--cpu changes the instruction set", async () => {
    const program = rawProgram("multiply.bin", ERC32_RAM, `umul %o0, %o0, %o0; ${fatal(5, 0)}`);
    expect(await run(program)).toMatchObject({ status: 1, stderr: expect.stringContaining("umul") });
    expect((await run(["--cpu", "leon2", ...program])).status).toBe(0);
  });

  test("--real-time holds an idle guest back", async () => {
    const program = rawProgram("paced.bin", ERC32_RAM, "ba,a .");
    const started = performance.now();
    const result = await run(["--real-time", "--time-limit", "600ms", "--stats", ...program]);
    expect(performance.now() - started).toBeGreaterThan(600);
    expect(statistic(result, "host time")).toBeGreaterThan(0.58);
    expect(result.status).toBe(124);
  });
});
