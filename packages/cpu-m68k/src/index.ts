export { type Disassembly, disassemble } from "./disassembler.ts";
export { type M68kDefinition, type M68kOptions, m68k } from "./m68k.ts";
export { type M68kFeatures, type M68kModel, m68kModels } from "./models.ts";
