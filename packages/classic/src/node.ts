export { NotInstalledError } from "./node/commands.ts";
export { type CompileOptions, compile, InputError } from "./node/compile.ts";
export { BuildError } from "./node/toolchain.ts";
