import type { Machine, Stop } from "@rtems/machine";
import { type EntryName, layoutOf, type Module, ModuleError } from "./layouts.ts";
import { linkModule } from "./linking.ts";
import { bigEndian, createTestMachine, type TestSetup } from "./test-machine.ts";

type TestKind = "itest" | "ftest";

export interface TestOptions extends TestSetup {
  /** Hears all that the test prints, at once. */
  readonly onOutput?: (text: string) => void;
}

/** A line that the test began, such as `64-bit multiply`. */
export interface Check {
  readonly name: string;
  /** `unfinished` if the test stopped in the middle of it. */
  readonly outcome: "passed" | "failed" | "unfinished";
}

/** What came of calling one entry point. */
export interface TestResult {
  readonly entry: EntryName<TestKind>;
  /** Whether it returned, made at least one check, and passed them all. */
  readonly hasPassed: boolean;
  readonly checks: readonly Check[];
  readonly output: string;
  /** Why the machine stopped, if the test did not return. */
  readonly stop: Stop | undefined;
  readonly machine: Machine;
}

/** Over a hundred times what the longest test takes with Motorola's package. */
const CYCLE_LIMIT = 20_000_000;

const SUPERVISOR_STACK_BYTES = 0x8000;

/** A check prints its name and three dots, and then `passed`, or the number of a step and `failed`. */
function checksIn(output: string): Check[] {
  return Array.from(output.matchAll(/^\s*(.+?)\.\.\.(.*)$/gm), ([, name = "", verdict = ""]) => ({
    name,
    outcome: verdict === "passed" ? "passed" : verdict === "" ? "unfinished" : "failed",
  }));
}

/**
 * Calls an entry point of `itest.sa` or `ftest.sa` on a new 68060, with the package that the options give.
 * Handlers for enabled exceptions that the user does not supply clear them and return.
 */
export function runTest<Kind extends TestKind>(
  module: Module<Kind>,
  entry: EntryName<Kind>,
  options: TestOptions = {},
): TestResult {
  if (!layoutOf(module.kind).entries.includes(entry))
    throw new ModuleError(`${module.kind} has no entry point ${entry}`);
  const { machine, workspace } = createTestMachine(options, module.code.length);
  const { cpu } = machine.hardware;
  let output = "";
  const print = (text: string | number): void => {
    output += text;
    options.onOutput?.(String(text));
  };
  const linked = linkModule<TestKind>(module, {
    at: workspace.at,
    callOuts: { print_string: print, print_number: print },
  });
  linked.loadInto(machine);

  const returnAddress = workspace.at + linked.bytes.length;
  const top = workspace.at + workspace.size;
  const sp = top - SUPERVISOR_STACK_BYTES;
  machine.writeMemory(sp, bigEndian(4, [returnAddress]));
  cpu.intercept(returnAddress, 2, () => () => machine.pause());
  cpu.start(linked.entries[entry], top);
  // The tests are user programs: one reads an operand from just below its stack pointer.
  cpu.writeRegister("sr", 0);
  cpu.writeRegister("sp", sp);
  const ending = machine.run({ for: { cycles: CYCLE_LIMIT } });

  const stop = ending.kind === "paused" ? undefined : ending;
  const checks = checksIn(output);
  const hasPassed =
    stop === undefined && checks.length > 0 && checks.every(({ outcome }) => outcome === "passed");
  return { entry, hasPassed, checks, output, stop, machine };
}
