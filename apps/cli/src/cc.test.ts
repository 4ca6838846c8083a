import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { BIN, file, folder, RunningCommand, rtemsSim } from "../test/command.ts";

const PREFIX = "sparc64-linux-gnu-";
const hasCompiler = spawnSync(`${PREFIX}gcc`, ["--version"]).status === 0;

const hello = file(
  "hello.c",
  `#include <rtems.h>
  #include <stdio.h>
  #include <stdlib.h>
  rtems_task Init(rtems_task_argument unused) { printf("%s %d\\n", CPU_MODEL_NAME, ANSWER); exit(0); }
  #define CONFIGURE_APPLICATION_DOES_NOT_NEED_CLOCK_DRIVER
  #define CONFIGURE_MAXIMUM_TASKS 1
  #define CONFIGURE_RTEMS_INIT_TASKS_TABLE
  #define CONFIGURE_INIT
  #include <rtems/confdefs.h>
  `,
);
const out = join(folder, "out.elf");
const cc = (...args) => rtemsSim(["cc", "--board", "erc32", ...args]);

function ccWith(env) {
  const args = [BIN, "cc", "--board=erc32", "-DANSWER=1", hello, "-o", out];
  return new RunningCommand(spawn(process.execPath, args, { env: { ...process.env, ...env } })).ended;
}

const object = file("kept.o", "");
const link = join(folder, "link.elf");
symlinkSync(hello, link);

test.each([
  ["no board", ["cc", hello, "-o", out], /needs --board/],
  ["no output", [hello], /one output file/],
  ["no input", ["-o", out], /no file to compile/],
  ["a missing input", [join(folder, "absent.c"), "-o", out], /absent\.c: there is no such file/],
  ["another language", [file("a.cpp", ""), "-o", out], /a\.cpp is not a \.c/],
  ["an option without its value", [hello, "-o", out, "-I"], /-I needs a value/],
  ["an unknown option", [hello, "-shared", "-o", out], /unknown option -shared/],
  ["a processor option", [hello, "-mcpu=v9", "-o", out], /--board and --cpu choose/],
  ["a source as the output", ["-o", hello, object], /has the name of a source file/],
  ["an input as the output", [object, "-o", object], /would overwrite the input/],
  ["a link to an input as the output", [hello, "-o", link], /would overwrite the input/],
])("cc with %s gives one line and status 2", async (_, args, message) => {
  const { status, stdout, stderr } = await (args[0] === "cc" ? rtemsSim(args) : cc(...args));
  expect(stderr).toMatch(/^rtems-sim: .*\n$/);
  expect(stderr).toMatch(message);
  expect([status, stdout]).toEqual([2, ""]);
});

test("without a cross compiler, cc names the package", async () => {
  const { status, stderr } = await ccWith({ PATH: folder });
  expect(stderr).toMatch(/^rtems-sim: .*apt-get install gcc-sparc64-linux-gnu\)\n$/);
  expect(status).toBe(2);
});

describe.skipIf(!hasCompiler)("cc (needs gcc-sparc64-linux-gnu)", () => {
  const built = join(folder, "hello.elf");
  beforeAll(() => {
    execFileSync(process.execPath, [
      BIN,
      "cc",
      "--board",
      "erc32",
      "-D",
      "ANSWER=42",
      hello,
      "-lm",
      "-o",
      built,
    ]);
  }, 60_000);

  test.each([
    ["as it is", []],
    ["stripped", ["--strip-all"]],
    ["as S-records", ["-O", "srec"]],
  ])("builds a program that runs %s", async (_, conversion) => {
    execFileSync(`${PREFIX}objcopy`, [...conversion, built, out]);
    expect(await rtemsSim(["run", out])).toMatchObject({ status: 0, stdout: "erc32 42\r\n" });
  });

  test("links assembly, objects and archives, and passes warnings on", async () => {
    const [member, archive] = [join(folder, "member.o"), join(folder, "libmember.a")];
    const source = file("member.c", "int seven(void) { int idle; return 7; }");
    const warned = await cc("-c", "-Wall", source, `-o${member}`);
    expect(warned).toMatchObject({ status: 0, stderr: expect.stringContaining("unused variable") });
    execFileSync(`${PREFIX}ar`, ["rc", archive, member]);
    const assembly = file("six.S", ".global six\nsix: retl\nmov SIX, %o0\n");
    const header = file(
      "answer.h",
      "#ifndef __ASSEMBLER__\nint six(void), seven(void);\n#endif\n#define SIX 6\n",
    );
    const flags = ["-include", header, "-DANSWER=six()*seven()", "-O0", "-std=c11"];
    expect(await cc(...flags, hello, assembly, archive, "-o", out)).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect((await rtemsSim(["run", out])).stdout).toBe("erc32 42\r\n");
  });

  test.each([
    ["int f(void) { return absent; }", /bad\.c:1:\d+: error: 'absent' undeclared/],
    ["int main(void) { return 0; }", /^the program has no configuration: .*<rtems\/confdefs\.h>\n$/],
  ])("refuses %s with status 1", async (text, message) => {
    const never = join(folder, "never.elf");
    const result = await cc(file("bad.c", text), "-o", never);
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
    expect(existsSync(never)).toBe(false);
  });

  test("works without a cache", async () => {
    expect(await ccWith({ XDG_CACHE_HOME: hello })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect((await rtemsSim(["run", out])).stdout).toBe("erc32 1\r\n");
  });

  function patched(from, to) {
    return file("patched.elf", Buffer.from(readFileSync(built, "latin1").replace(from, to), "latin1"));
  }

  test.each([
    [
      "another multilib",
      () => ["--cpu", "leon3", built],
      /built for the multilib sparc-v7 .* needs sparc-leon3/,
    ],
    ["a newer interface", () => [patched("RTEMSSIM\0\0\0\x01", "RTEMSSIM\0\0\0\x63")], /needs version 99/],
    ["an unknown gate", () => [patched("_Console_Write", "_Console_Paint")], /calls _Console_Paint, which/],
  ])("run refuses %s", async (_, args, message) => {
    const result = await rtemsSim(["run", ...args()]);
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});
