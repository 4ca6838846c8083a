import { PatternTable } from "@rtems/translator";
import { arithmetic } from "./arithmetic.ts";
import { branches } from "./branches.ts";
import type { Definition } from "./definition.ts";
import { floatingPoint } from "./floating-point.ts";
import { loadsAndStores } from "./loads-stores.ts";
import { multiplyAndDivide } from "./multiply-divide.ts";
import { stateRegisters } from "./state-registers.ts";
import { traps } from "./traps.ts";

/** Where two patterns match a word, the earlier one wins. */
export const definitions: readonly Definition[] = [
  ...arithmetic,
  ...multiplyAndDivide,
  ...loadsAndStores,
  ...branches,
  ...traps,
  ...stateRegisters,
  ...floatingPoint,
];

const OP_AND_OP3 = 0xc1f8_0000;

export const instructionSet: PatternTable<Definition> = new PatternTable(definitions, OP_AND_OP3);
