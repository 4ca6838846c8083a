import { chmodSync, statSync } from "node:fs";
import { relative } from "node:path";
import { compile } from "@rtems/classic/node";
import { executableOf, pathOf, TARGETS } from "./targets.ts";

const FLAGS = [
  ...["-g0", "-Wall", "-Wextra", "-Werror"],
  // Only the tests refer to most functions, so the linker must not be able to drop them one by one.
  ...["-fno-function-sections", "-fno-data-sections"],
  // Local symbols include the names of temporary files.
  "-Wl,--discard-all",
];

const [only = ""] = process.argv.slice(2);

for (const target of TARGETS.filter(({ name }) => name.includes(only))) {
  const output = executableOf(target);
  const sources = ["validation.c", target.assembly].map((name) => pathOf(`guest/${name}`));
  await compile(target.support, { sources, output, flags: FLAGS });
  chmodSync(output, 0o644);
  console.log(`${relative(".", output)}: ${statSync(output).size} bytes`);
}
