import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";

const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as {
  exports: Record<string, { source: string }>;
};

/** Builds the package in the working directory, one bundle for each entry that it exports. */
export default defineConfig(({ dts }) => ({
  entry: Object.values(exports).map(({ source }) => source),
  format: "esm",
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  // Declarations are a second, slower pass that only publishing needs.
  clean: !dts,
  silent: true,
}));
