import { PatternTable } from "@rtems/translator";
import { floatingPoint } from "../fpu/instructions.ts";
import { arithmetic } from "./arithmetic.ts";
import { bitFields } from "./bit-fields.ts";
import { bits } from "./bits.ts";
import { blockMoves } from "./block-moves.ts";
import { dataMovement } from "./data-movement.ts";
import { debugSupport } from "./debug-support.ts";
import { decimal } from "./decimal.ts";
import type { Definition } from "./definition.ts";
import { logic } from "./logic.ts";
import { memoryManagement } from "./memory-management.ts";
import { modules } from "./modules.ts";
import { multiplyDivide } from "./multiply-divide.ts";
import { multiprocessor } from "./multiprocessor.ts";
import { programControl } from "./program-control.ts";
import { shifts } from "./shifts.ts";
import { systemControl } from "./system-control.ts";
import { tableLookup } from "./table-lookup.ts";
import { traps } from "./traps.ts";

/** All of the operation word but its effective address. */
const OPERATION = 0xffc0_0000 | 0;

export const instructionSet: PatternTable<Definition> = new PatternTable(
  [
    ...dataMovement,
    ...blockMoves,
    ...arithmetic,
    ...multiplyDivide,
    ...logic,
    ...shifts,
    ...bits,
    ...bitFields,
    ...decimal,
    ...programControl,
    ...modules,
    ...traps,
    ...multiprocessor,
    ...tableLookup,
    ...systemControl,
    ...memoryManagement,
    ...debugSupport,
    ...floatingPoint,
  ],
  OPERATION,
);
