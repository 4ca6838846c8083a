/** Builds GCC's tests through the cache: there are thousands for each target. */

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  BuildError,
  cachedFolder,
  cachePath,
  fingerprint,
  type GuestCompiler,
  guestCompiler,
  type TargetName,
} from "@rtems/guest";

const exitReporter = fileURLToPath(new URL("../guest/report-exit.c", import.meta.url));

/** What the reporter prints last in a run that succeeds. */
export const SUCCESS_TEXT = "\n[exit: success]\n";

/** Many tests define a library function of their own, which must then win over the runtime's. */
const LINK_FLAGS = ["-Wl,--allow-multiple-definition,--wrap=__platform_exit"];

export interface TestBuild {
  /** The path of the C file. */
  readonly source: string;
  readonly flags: readonly string[];
}

const nameOf = ({ source, flags }: TestBuild): string =>
  `${basename(source, ".c")}-${fingerprint([source, ...flags])}`;

/** Of the files that GCC has listed as those that it read. */
function inputsFingerprint(folder: string): string {
  const words = readFileSync(join(folder, "inputs.d"), "utf8").match(/(\\ |[^\s\\])+/g) ?? [];
  const paths = words.slice(1).map((word) => word.replaceAll("\\ ", " "));
  return fingerprint(paths.map((path) => (existsSync(path) ? readFileSync(path) : "")));
}

/** Compiles each test once for a target, and links it for that and for any other with the same processor. */
export class TestBuilder {
  private constructor(
    private readonly compiler: GuestCompiler,
    private readonly objects: string,
  ) {}

  static async open(target: TargetName): Promise<TestBuilder> {
    const compiler = await guestCompiler(target);
    return new TestBuilder(
      compiler,
      cachePath("gcc", `objects-${target}-${await compiler.objectFingerprint()}`),
    );
  }

  /** The path of the executable, or why there can be none. */
  async executable(build: TestBuild, linker: GuestCompiler = this.compiler): Promise<string | BuildError> {
    const linked = cachePath(
      "gcc",
      `executables-${fingerprint([linker.fingerprint, readFileSync(exitReporter)])}`,
    );
    try {
      const folder = await cachedFolder(join(linked, nameOf(build)), async (draft) => {
        const sources = [
          await this.object(build),
          await this.object({ source: exitReporter, flags: ["-O2"] }),
        ];
        await linker.build({ sources, output: join(draft, "test.elf"), flags: LINK_FLAGS });
      });
      return join(folder, "test.elf");
    } catch (error) {
      if (error instanceof BuildError) return error;
      throw error;
    }
  }

  private async object(build: TestBuild): Promise<string> {
    const folder = join(this.objects, nameOf(build));
    if (existsSync(folder) && readFileSync(join(folder, "inputs"), "utf8") !== inputsFingerprint(folder))
      rmSync(folder, { recursive: true, force: true });
    await cachedFolder(folder, async (draft) => {
      const flags = [...build.flags, "-w", "-c", "-MD", "-MF", join(draft, "inputs.d")];
      await this.compiler.build({ sources: [build.source], output: join(draft, "test.o"), flags });
      writeFileSync(join(draft, "inputs"), inputsFingerprint(draft));
    });
    return join(folder, "test.o");
  }
}

export function whyItDoesNotBuild(test: string, { message: diagnostics }: BuildError): string {
  const header = /fatal error: (\S+): No such file/.exec(diagnostics)?.[1];
  if (header) return `the runtime has no <${header}>`;
  const symbols = [...diagnostics.matchAll(/undefined reference to `(.+?)'/g)].map(([, name]) => name);
  if (symbols.length > 0) return `the runtime has no ${[...new Set(symbols)].sort().join(", ")}`;
  return `does not compile: ${test}: ${/error: (.*)/i.exec(diagnostics)?.[1] ?? diagnostics.split("\n")[0]}`;
}
