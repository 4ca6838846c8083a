/** Finds an instruction's definition and operands, for the decoder and the disassembler alike. */

import { InstructionStream, type ModeSet, Modes, modeOf, type Operand } from "./addressing.ts";
import type { Definition, Operands } from "./isa/definition.ts";
import { instructionSet } from "./isa/table.ts";
import type { M68kFeatures } from "./models.ts";

export interface ParsedInstruction {
  readonly definition: Definition;
  readonly operands: Operands;
  readonly words: readonly number[];
}

type WordAt = (offset: number) => number;

const SIZES = [1, 2, 4];

function isLegal(field: number | undefined, modes: ModeSet | undefined, size: number | undefined): boolean {
  if (field === undefined) return true;
  const mode = modeOf(field);
  return mode !== undefined && modes?.includes(mode) === true && !(mode === "An" && size === 1);
}

function parseAs(
  definition: Definition,
  wordAt: WordAt,
  features: M68kFeatures,
): ParsedInstruction | undefined {
  const stream = new InstructionStream(wordAt);
  const bits = (stream.word() << 16) | (definition.patternWords === 2 ? stream.word() : 0);
  const fields: Readonly<Record<string, number | undefined>> = definition.pattern.extract(bits);
  const size = fields.size === undefined ? definition.size : SIZES[fields.size];
  if (size === undefined && fields.size !== undefined) return undefined;
  const target = fields.destination;
  const destination = target === undefined ? undefined : ((target & 7) << 3) | (target >> 3);
  if (!isLegal(fields.ea, definition.modes, size) || !isLegal(destination, Modes.dataAlterable, size))
    return undefined;

  const bytes = definition.bytes?.(fields as never) ?? size ?? 4;
  const isBrief = features.core === "68000" || features.core === "68010";
  const operands: Record<string, number | Operand | undefined> = { ...fields, size };
  if (definition.hasImmediate) operands.immediate = stream.operand(0o74, bytes, isBrief)?.value;
  for (const [name, field] of [
    ["ea", fields.ea],
    ["destination", destination],
  ] as const) {
    if (field === undefined) continue;
    const operand = stream.operand(field, bytes, isBrief);
    if (operand === undefined || (operand.indexing?.indirection && features.core === "cpu32"))
      return undefined;
    operands[name] = operand;
  }
  return { definition, operands: operands as unknown as Operands, words: stream.words };
}

/** The instruction that a model sees in some words, or nothing if it has none there. */
export function parse(wordAt: WordAt, features: M68kFeatures): ParsedInstruction | undefined {
  let parsed: ParsedInstruction | undefined;
  const found = instructionSet.find((wordAt(0) << 16) | wordAt(2), (definition) => {
    parsed = parseAs(definition, wordAt, features);
    return parsed !== undefined && definition.needs?.(features, parsed.operands) !== false;
  });
  return found && parsed;
}
