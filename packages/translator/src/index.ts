export { Arena } from "./arena.ts";
export { Engine, type Statistics, type Tier } from "./engine.ts";
export { Builder } from "./ir/builder.ts";
export { type Condition, ConditionCodes, type Flags } from "./ir/condition-codes.ts";
export {
  ABORTED,
  type HostFunction,
  type Instruction,
  type JumpHint,
  type Meaning,
} from "./ir/instruction.ts";
export type { Raw, Type } from "./ir/operators.ts";
export { type Register, type RegisterFile, RegisterLayout } from "./ir/registers.ts";
export { float, type I32, type I64, i32, i64, join, type Operand, select, type Value } from "./ir/value.ts";
export type { AccessSize, Memory, WaitStates } from "./memory.ts";
export { type Fields, Pattern, PatternTable } from "./patterns.ts";
export type { Processor, Timebase } from "./processor.ts";
