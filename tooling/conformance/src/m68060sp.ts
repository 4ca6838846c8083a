/** Motorola's tests of the 68060's software package, and our package against Motorola's. */

import { type PackageOptions, runTest, type TestOptions, type TestResult } from "@rtems/m68060sp";
import { openModule } from "@rtems/m68060sp/node";
import { Random } from "@rtems/testing";
import { Area, KINDS, randomCase } from "./m68060sp-cases.ts";
import { Trial } from "./m68060sp-judge.ts";
import { Rig } from "./m68060sp-rig.ts";
import { unpackMotorolaPackage } from "./m68060sp-sources.ts";

import { type SuiteResult, tally, type Verdict } from "./suite.ts";

/** How many checks each entry point makes. */
const CHECKS = { integer: 7, main: 4, unimplemented: 1, enabled: 6 } as const;
const CASES_OF_A_KIND = { quick: 300, full: 2000 } as const;

const verdict = (isRight: boolean, message: string): Verdict =>
  isRight ? { kind: "passed" } : { kind: "failed", message };

const motorolaPackage = (folder: string): PackageOptions => ({
  isp: openModule(folder, "isp"),
  fpsp: openModule(folder, "fpsp"),
});

function runAll(folder: string, options: TestOptions): TestResult[] {
  const ftest = openModule(folder, "ftest");
  return [
    runTest(openModule(folder, "itest"), "integer", options),
    ...(["main", "unimplemented", "enabled"] as const).map((entry) => runTest(ftest, entry, options)),
  ];
}

/** One verdict for each check that should have been made. */
function allPass(subject: string, results: readonly TestResult[]): Verdict[] {
  return results.flatMap(({ entry, checks, stop, output }) =>
    Array.from({ length: CHECKS[entry] }, (_, index) =>
      verdict(
        stop === undefined && checks[index]?.outcome === "passed",
        `${subject}: ${JSON.stringify(output)}`,
      ),
    ),
  );
}

/** The tests have to notice what is missing or wrong. */
function failuresShow(folder: string): Verdict[] {
  const [bare] = runAll(folder, { isp: "none", fpsp: "none" }) as [TestResult];
  const address = bare.stop?.kind === "halt" ? bare.stop.fault?.pc : undefined;
  const culprit = address === undefined ? undefined : bare.machine.cpu.disassemble(address)?.text;
  const verdicts = [
    verdict(!bare.hasPassed && culprit === "mulu.l d1,d2:d3", `with no package, it stopped at ${culprit}`),
  ];
  for (const options of [motorolaPackage(folder), {}]) {
    const { checks, output } = runTest(openModule(folder, "ftest"), "enabled", {
      ...options,
      callOuts: { real_dz: ({ cpu }) => cpu.writeRegister("fp0", 0) },
    });
    const failed = checks.filter(({ outcome }) => outcome !== "passed").map(({ name }) => name);
    verdicts.push(
      verdict(
        failed.join() === "Enabled DZ" && output.includes("1 failed"),
        `a broken handler gave ${JSON.stringify(output)}`,
      ),
    );
  }
  return verdicts;
}

export async function runMotorolaTests(): Promise<SuiteResult> {
  const folder = await unpackMotorolaPackage();
  const motorola = motorolaPackage(folder);
  const packages = {
    motorola,
    builtin: {},
    "Motorola's ISP": { isp: motorola.isp },
    "Motorola's FPSP": { fpsp: motorola.fpsp },
  };
  const verdicts = Object.entries(packages).flatMap(([name, options], index) =>
    (index < 2 ? (["interpreter", "compiler"] as const) : (["auto"] as const)).flatMap((tier) =>
      allPass(`${name} (${tier})`, runAll(folder, { ...options, tier })),
    ),
  );
  // The partial package serves all but the unimplemented instructions.
  const partial = runAll(folder, { fpsp: openModule(folder, "pfpsp") });
  verdicts.push(
    ...allPass(
      "pfpsp",
      partial.filter(({ entry }) => entry === "main" || entry === "enabled"),
    ),
  );
  verdicts.push(verdict(partial[2]?.stop?.kind === "halt", "pfpsp did not pass fsin on to the program"));
  return tally([...verdicts, ...failuresShow(folder)]);
}

const shown = (value: unknown): string =>
  (typeof value === "string" ? value : (value as bigint | undefined)?.toString(16)) ?? "none";

export async function runAgreement({ quick }: { readonly quick: boolean }): Promise<SuiteResult> {
  const options = motorolaPackage(await unpackMotorolaPackage());
  let [motorola, builtin] = [new Rig(options), new Rig({})];
  const verdicts: Verdict[] = [];
  for (const [name, kind] of Object.entries(KINDS)) {
    for (let seed = 1; seed <= CASES_OF_A_KIND[quick ? "quick" : "full"]; seed++) {
      const given = randomCase(kind, new Random(seed));
      const [expected, found] = [motorola.run(given), builtin.run(given)];
      const trial = new Trial(given, expected);
      const differences = trial
        .differences(found)
        .map((part) => `${part} is ${shown(found[part])}, not ${shown(expected[part])}`);
      const hasEnded = expected.stop === "paused" && found.stop === "paused";
      const fault = trial.faultBehind(found);
      if (differences.length > 0 && fault !== undefined && hasEnded) {
        verdicts.push({ kind: "skipped", reason: fault });
      } else if (differences.length > 0 || !hasEnded) {
        const instruction = builtin.machine.cpu.disassemble(Area.code)?.text;
        verdicts.push({
          kind: "failed",
          message: `${name}, seed ${seed}, ${instruction}: ${differences.join("; ") || "it never ends"}`,
        });
      } else {
        verdicts.push({ kind: "passed" });
      }
      if (!hasEnded) [motorola, builtin] = [new Rig(options), new Rig({})];
    }
  }
  return tally(verdicts);
}
