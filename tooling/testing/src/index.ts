export type { Assembly } from "./assembler.ts";
export { assembleM68k, assembleM68kWithLabels } from "./m68k-assembler.ts";
export { type M68kExample, m68kExamples } from "./m68k-examples.ts";
export { M68kArea, RandomM68kCode } from "./m68k-random-code.ts";
export { imageAt, Probe, type ProbeCpu } from "./probe.ts";
export { Random } from "./random.ts";
export { runToEnd } from "./repeatability.ts";
export { assembleSparc, assembleSparcWithLabels } from "./sparc-assembler.ts";
export { RandomSparcCode } from "./sparc-random-code.ts";
