export { imageAt, Probe, type ProbeCpu } from "./probe.ts";
export { Random } from "./random.ts";
export { runToEnd } from "./repeatability.ts";
export { type Assembly, assembleSparc, assembleSparcWithLabels } from "./sparc-assembler.ts";
export { RandomSparcCode } from "./sparc-random-code.ts";
