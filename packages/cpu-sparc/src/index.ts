export { disassemble } from "./disassembler.ts";
export { type SparcFeatures, type SparcModel, sparcModels } from "./models.ts";
export { type SparcDefinition, type SparcOptions, sparc } from "./sparc.ts";
