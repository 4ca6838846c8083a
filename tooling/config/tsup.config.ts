import { existsSync } from "node:fs";
import { defineConfig } from "tsup";

/** Builds the package in the working directory, one bundle for each entry that it has. */
export default defineConfig(({ dts }) => ({
  entry: ["src/index.ts", "src/node.ts"].filter((entry) => existsSync(entry)),
  format: "esm",
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  // Declarations are a second, slower pass that only publishing needs.
  clean: !dts,
  silent: true,
}));
