export { classify } from "./encoding.ts";
export { Flag, type Rounding } from "./environment.ts";
export { FloatUnit } from "./float-unit.ts";
export { binary32, binary64, binary128, extended80, type Format } from "./formats.ts";
