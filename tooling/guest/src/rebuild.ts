import { chmodSync, statSync } from "node:fs";
import { relative } from "node:path";
import { BuildError, NotInstalledError } from "@rtems/classic/node/internal";
import { guestCompiler } from "./compiler.ts";
import { prebuiltBoards, prebuiltGuest, prebuiltPrograms, prebuiltRecipe } from "./prebuilt.ts";

try {
  for (const board of prebuiltBoards) {
    const compiler = await guestCompiler(board);
    for (const program of prebuiltPrograms) {
      const output = prebuiltGuest(program, board);
      await compiler.build(prebuiltRecipe(program, output));
      // The host cannot run it, whatever the linker thinks.
      chmodSync(output, 0o644);
      console.log(`${relative(".", output)}: ${statSync(output).size} bytes`);
    }
  }
} catch (error) {
  if (!(error instanceof NotInstalledError || error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
