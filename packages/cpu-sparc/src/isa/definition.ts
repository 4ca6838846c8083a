import { type Fields, Pattern } from "@rtems/translator";
import type { Emitter } from "../emitter.ts";
import type { SparcFeatures } from "../models.ts";

export interface Traits {
  /** The default is 1. */
  readonly cycles?: number;
  /** Whether a model has the instruction. On one that lacks it, it is illegal. */
  readonly needs?: (features: SparcFeatures) => boolean;
  /** It loads `rd`, or the pair at `rd`, too late for the next instruction to use without waiting. */
  readonly loads?: "rd" | "pair";
}

/** One instruction: its syntax, its bits and its meaning. The decoder and the disassembler share these. */
export interface Definition extends Traits {
  /** Each `{operand}` is one that the disassembler knows. */
  readonly syntax: string;
  readonly pattern: Pattern;
  readonly meaning: (cpu: Emitter, fields: never) => void;
}

export function instruction<Bits extends string>(
  syntax: string,
  bits: Bits,
  meaning: (cpu: Emitter, fields: Fields<Bits>) => void,
  traits?: Traits,
): Definition {
  return { syntax, pattern: new Pattern<string>(bits, 32), meaning, ...traits };
}

/** The fields of the manual's format 3. */
export interface Format3 {
  readonly rd: number;
  readonly rs1: number;
  readonly operand2: number;
}

/** A format 3 instruction, given its `op` and `op3`. */
export function format3(
  syntax: string,
  op: "10" | "11",
  op3: string,
  meaning: (cpu: Emitter, fields: Format3) => void,
  traits?: Traits,
): Definition {
  return instruction<string>(
    syntax,
    `${op} rd:5 ${op3} rs1:5 operand2:14`,
    meaning as Definition["meaning"] as never,
    traits,
  );
}

export const isV8 = (features: SparcFeatures): boolean => features.version >= 8;
