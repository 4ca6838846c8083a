export { imageAt, Probe, type ProbeCpu } from "./probe.ts";
export { runToEnd } from "./repeatability.ts";
export { type Assembly, assembleSparc, assembleSparcWithLabels } from "./sparc-assembler.ts";
