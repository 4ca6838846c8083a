export { Pcr } from "./control-registers.ts";
export { Calculation, EXTENDED } from "./fpu/arithmetic/calculation.ts";
export { romConstant } from "./fpu/arithmetic/constants.ts";
export * from "./fpu/arithmetic/extended.ts";
export {
  type Format as OperandFormat,
  Formats,
  formatOf,
  partSize,
  partsOf,
} from "./fpu/arithmetic/formats.ts";
export { calculate, cosine, FSINCOS, type Operation, operationOf } from "./fpu/arithmetic/operations.ts";
export * from "./fpu/command.ts";
export { accrue, ConditionCode, Exception, Fpcr, Fpsr, vectorFor } from "./fpu/control.ts";
export { halves } from "./frames.ts";
export type { Size } from "./isa/sizes.ts";
export { addressMask } from "./models.ts";
export { M68kProcessor } from "./processor.ts";
export { Sr } from "./state.ts";
export { TABLE_BYTES, VECTOR_COUNT, Vector, vectorName } from "./vectors.ts";
