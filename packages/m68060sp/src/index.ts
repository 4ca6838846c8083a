export { type Module, ModuleError, type ModuleKind } from "./layouts.ts";
export { readModule, writeModule } from "./release-files.ts";
