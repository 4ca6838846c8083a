import type { I32 } from "@rtems/translator";
import type { Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { write } from "../operands.ts";
import { setByResult } from "./condition-codes.ts";
import type { Size } from "./sizes.ts";

export function moveToMemoryOn68000(
  cpu: Emitter,
  value: I32,
  size: Size,
  source: Operand,
  destination: Operand,
): void {
  setByResult(cpu, value, size);
  write(cpu, destination, size, value);
}
