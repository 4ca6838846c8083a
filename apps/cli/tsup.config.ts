import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

/** A package finds its C files beside its own module, so in the bundle that has to stay the installed package. */
const packageLocations: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "package-locations",
  setup(build) {
    build.onLoad({ filter: /packages[\\/][^\\/]+[\\/]src[\\/][^\\/]+\.ts$/ }, ({ path }) => {
      const name = `@rtems/${path.split(/[\\/]/).at(-3)}`;
      const location = `require("node:url").pathToFileURL(require.resolve(${JSON.stringify(name)}))`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", location), loader: "ts" };
    });
  },
};

/** A program that takes both tiers through most of what they do. */
const WARM_UP = "../../tooling/guest/prebuilt/stress-erc32.elf";

/** One file, in which each package is still initialised only when it is imported; see `bin/bundle.js`. */
export default defineConfig({
  entry: ["src/main.ts"],
  format: "cjs",
  target: "node20",
  noExternal: [/^@rtems\//],
  removeNodeProtocol: false,
  esbuildPlugins: [packageLocations],
  esbuildOptions(options) {
    options.conditions = ["source"];
    options.supported = { "dynamic-import": false };
    options.logOverride = { "require-resolve-not-external": "silent" };
  },
  clean: true,
  silent: true,
  async onSuccess() {
    execFileSync(process.execPath, ["save-bytecode.cjs", "run", WARM_UP], {
      stdio: ["ignore", "ignore", "pipe"],
    });
  },
});
