export { type Assembly, assembleSparc, assembleSparcWithLabels } from "./sparc-assembler.ts";
