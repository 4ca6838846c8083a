export { describeForeignFile } from "./foreign-files.ts";
export { decodeText, linesOf } from "./text.ts";
