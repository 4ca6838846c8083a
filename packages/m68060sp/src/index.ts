export type { CallOutContext, CallOuts } from "./call-outs.ts";
export { type Module, ModuleError, type ModuleKind } from "./layouts.ts";
export { type LinkedModule, linkModule } from "./linking.ts";
export { runTest, type TestOptions, type TestResult } from "./motorola-tests.ts";
export { readModule, writeModule } from "./release-files.ts";
export { type PackageOptions, trappedInstructions, withSoftwarePackage } from "./software-package.ts";
export type { TrappedInstruction } from "./trap-log.ts";
