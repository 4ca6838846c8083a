export { erc32 } from "./erc32.ts";
export { mec } from "./mec/mec.ts";
