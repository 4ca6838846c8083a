/** The logical instructions. */

import type { I32 } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import { type Operation, setByResult } from "./condition-codes.ts";
import type { Definition } from "./definition.ts";
import { fromImmediate, fromRegister, toRegister, unary } from "./forms.ts";

const logical =
  (combine: (a: I32, b: I32) => I32): Operation =>
  (cpu, destination, source, size) => {
    const result = cpu.hold(combine(destination, source));
    setByResult(cpu, result, size);
    return result;
  };

const and = logical((a, b) => a.and(b));
const or = logical((a, b) => a.or(b));
const eor = logical((a, b) => a.xor(b));
const not = logical((_, operand) => operand.not());

export const logic: readonly Definition[] = [
  toRegister("and", "1100", Modes.data, and),
  fromRegister("and", "1100", Modes.memoryAlterable, and),
  fromImmediate("andi", "0010", and),
  toRegister("or", "1000", Modes.data, or),
  fromRegister("or", "1000", Modes.memoryAlterable, or),
  fromImmediate("ori", "0000", or),
  fromRegister("eor", "1011", Modes.dataAlterable, eor),
  fromImmediate("eori", "1010", eor),
  unary("not", "0110", not),
];
