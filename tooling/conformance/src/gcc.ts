import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  BuildError,
  cachedFolder,
  cachePath,
  fingerprint,
  firstDifference,
  type GuestCompiler,
  guestCompiler,
  isInstalled,
  NotInstalledError,
  type Qemu,
  qemuCommand,
  qemuFor,
  runCommand,
  type TargetName,
} from "@rtems/guest";
import type { BoardName } from "./boards.ts";
import type { TestTarget } from "./dejagnu.ts";
import { directivesOf, listTortureTests, unpackTortureTests } from "./gcc-sources.ts";
import { mapWithSimulators, type Simulator } from "./simulator.ts";
import { CannotRun, type SuiteResult, spread, tally, type Verdict } from "./suite.ts";

interface TortureTarget extends TestTarget {
  readonly board: BoardName & TargetName;
  readonly qemu: Qemu;
}

const leon3: TortureTarget = {
  board: "leon3",
  qemu: qemuFor.leon3,
  triplet: "sparc-unknown-elf",
  features: new Set([
    ...["int32", "int32plus", "longlong64", "double64plus", "stdint_types", "c99_runtime", "unwrapped"],
    ...["alloca", "indirect_jumps", "label_values", "return_address", "trampolines", "untyped_assembly"],
  ]),
};

const OPTIMIZATIONS = ["-O0", "-O2"];
const TIERS = ["auto", "compiler"] as const;
const QUICK_TESTS = 64;
const SIMULATED_SECONDS = 120;
const QEMU_TIMEOUT_SECONDS = 60;

const exitReporter = fileURLToPath(new URL("../guest/report-exit.c", import.meta.url));
const SUCCESS_LINE = "[exit: success]\n";

/** Many tests define a library function of their own, which must then win over the runtime's. */
const COMMON_FLAGS = ["-w", "-Wl,--allow-multiple-definition,--wrap=__platform_exit"];

interface Setting {
  readonly target: TortureTarget;
  readonly compiler: GuestCompiler;
  readonly sources: string;
  /** The cache of executables and of what QEMU made of them. */
  readonly builds: string;
}

/** What QEMU printed for a test that passes there, or why the test cannot be used. */
type Reference = { readonly console: string } | { readonly unusable: string };

/** GCC's execution tests. Each must pass, and print the same, wherever it passes on QEMU. */
export async function runGcc(options: { quick: boolean; jobs: number }): Promise<SuiteResult> {
  const setting = await prepare(leon3);
  const all = listTortureTests(setting.sources);
  const tests = options.quick ? spread(all, QUICK_TESTS) : all;
  const cases = tests.flatMap((test) => OPTIMIZATIONS.map((optimization) => ({ test, optimization })));
  return tally(
    await mapWithSimulators(cases, options.jobs, ({ test, optimization }, simulator) =>
      judge(setting, test, optimization, simulator),
    ),
  );
}

async function prepare(target: TortureTarget): Promise<Setting> {
  const { qemu } = target;
  if (!isInstalled(qemu.program)) throw new NotInstalledError(qemu.program, qemu.debianPackage);
  const compiler = await guestCompiler(target.board);
  const sources = await unpackTortureTests();
  const qemuVersion = (await runCommand([qemu.program, "--version"])).stdout;
  const id = fingerprint([compiler.fingerprint, basename(sources), qemuVersion, readFileSync(exitReporter)]);
  return { target, compiler, sources, builds: cachePath("gcc", `${target.board}-${id}`) };
}

async function judge(
  setting: Setting,
  test: string,
  optimization: string,
  simulator: Simulator,
): Promise<Verdict> {
  const directives = directivesOf(setting.sources, test, setting.target, optimization);
  if (directives.skip) return { kind: "skipped", reason: `the test says it ${directives.skip}` };

  const flags = [optimization, ...COMMON_FLAGS, ...directives.flags];
  const folder = join(
    setting.builds,
    `${basename(test, ".c")}${optimization}-${fingerprint([test, ...flags])}`,
  );
  const executable = join(folder, "test.elf");
  await cachedFolder(folder, async (draft) => {
    const reference = await makeReference(setting, test, flags, join(draft, "test.elf"));
    writeFileSync(join(draft, "reference.json"), JSON.stringify(reference));
  });
  const reference: Reference = JSON.parse(readFileSync(join(folder, "reference.json"), "utf8"));
  if ("unusable" in reference) return { kind: "skipped", reason: reference.unusable };

  const problems: string[] = [];
  for (const tier of TIERS) {
    const run = await simulator.run({
      executable,
      board: setting.target.board,
      tier,
      seconds: SIMULATED_SECONDS,
    });
    const difference = firstDifference(run.console, reference.console);
    if (run.outcome !== "success") problems.push(`tier ${tier}: ${run.summary}`);
    else if (difference) problems.push(`tier ${tier}: printed ${difference} on QEMU`);
  }
  if (problems.length === 0) return { kind: "passed" };
  return { kind: "failed", message: `${test} ${optimization}: ${problems.join("; ")} (${executable})` };
}

async function makeReference(
  setting: Setting,
  test: string,
  flags: string[],
  output: string,
): Promise<Reference> {
  try {
    await setting.compiler.build({ sources: [join(setting.sources, test), exitReporter], output, flags });
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return { unusable: whyItDoesNotBuild(test, error.message) };
  }
  const run = await runCommand(qemuCommand(setting.target.qemu, output), {
    timeoutSeconds: QEMU_TIMEOUT_SECONDS,
  });
  // An interrupted or starved QEMU says nothing about the test, and must not be remembered as if it did.
  if (run.timedOut || run.status === null || run.stderr.includes("terminating on signal")) {
    throw new CannotRun(`QEMU did not finish ${test}: ${run.stderr.split("\n")[0] || "it timed out"}`);
  }
  return run.stdout.endsWith(SUCCESS_LINE) ? { console: run.stdout } : { unusable: `fails on QEMU: ${test}` };
}

function whyItDoesNotBuild(test: string, diagnostics: string): string {
  const header = /fatal error: (\S+): No such file/.exec(diagnostics)?.[1];
  if (header) return `the runtime has no <${header}>`;
  const symbols = [...diagnostics.matchAll(/undefined reference to `(.+?)'/g)].map(([, name]) => name);
  if (symbols.length > 0) return `the runtime has no ${[...new Set(symbols)].sort().join(", ")}`;
  return `does not compile: ${test}: ${/error: (.*)/i.exec(diagnostics)?.[1] ?? diagnostics.split("\n")[0]}`;
}
