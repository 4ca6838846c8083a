export { Pcr } from "./control-registers.ts";
export { Format as FrameFormat, type FrameTail, halves } from "./frames.ts";
export type { Size } from "./isa/sizes.ts";
export { addressMask } from "./models.ts";
export { M68kProcessor } from "./processor.ts";
export { Sr } from "./state.ts";
export { Vector, vectorName } from "./vectors.ts";
