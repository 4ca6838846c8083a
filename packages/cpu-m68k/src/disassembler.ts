/** Motorola's syntax, in lower case. */

import { hex } from "@rtems/machine";
import type { Indexing, Operand } from "./addressing.ts";
import { CONDITION_NAMES } from "./isa/condition-codes.ts";
import type { Operands } from "./isa/definition.ts";
import { SUFFIX } from "./isa/sizes.ts";
import { featuresOf, type M68kFeatures, type M68kModel } from "./models.ts";
import { isPcRelative } from "./operands.ts";
import { type ParsedInstruction, parse } from "./parser.ts";
import { GENERAL_NAMES } from "./state.ts";

const number = (value: number): string =>
  Math.abs(value) < 10 ? `${value}` : `${value < 0 ? "-" : ""}0x${Math.abs(value).toString(16)}`;

const digitsOf = (words: readonly number[]): string =>
  words.map((word) => word.toString(16).padStart(4, "0")).join("");

/** Small numbers keep their sign. Others are more often masks and addresses. */
function immediate(value: number, bytes: number): string {
  return `#${number(value >= -128 && (bytes > 1 || value >= -9) ? value : (value & (-1 >>> (32 - 8 * bytes))) >>> 0)}`;
}

function indexed(displacement: string, base: string, { hasBase, index, indirection }: Indexing): string {
  const scale = index?.scale ? `*${1 << index.scale}` : "";
  const indexes =
    index === undefined ? [] : [`${GENERAL_NAMES[index.register]}.${index.isLong ? "l" : "w"}${scale}`];
  const bases = [displacement, ...(hasBase ? [base] : base === "pc" ? ["zpc"] : [])];
  if (indirection === undefined) return `(${[...bases, ...indexes].join(",")})`;
  const [inner, outer] = indirection.indexesAfter ? [bases, indexes] : [[...bases, ...indexes], []];
  return `(${[`[${inner.join(",")}]`, ...outer, ...(indirection.outer ? [number(indirection.outer)] : [])].join(",")})`;
}

/** An operand that is addressed from the PC shows the address, not the displacement. */
function showOperand(operand: Operand, size: number | undefined, address: number): string {
  const { mode, value, words, offset, indexing } = operand;
  const register = GENERAL_NAMES[operand.register] as string;
  if (mode === "#")
    return words.length > 2 ? `#0x${digitsOf(words)}` : immediate(value, size === 1 ? 1 : 2 * words.length);
  if (mode.startsWith("(xxx)")) return mode.replace("xxx", hex(value >>> 0));
  if (words.length === 0) return mode.replace(/[AD]n/, register);
  const isRelative = isPcRelative(operand) && indexing?.hasBase !== false;
  const displacement = isRelative ? hex((address + offset + value) >>> 0) : number(value);
  const base = isPcRelative(operand) ? "pc" : register;
  return indexing === undefined ? `(${displacement},${base})` : indexed(displacement, base, indexing);
}

type AnyOperands = Operands<"quick:3 condition:4 rn:4 displacement:16">;

const SHOWS: Readonly<Record<string, (operands: AnyOperands, address: number) => string>> = {
  size: ({ size }) => SUFFIX[size],
  ea: ({ ea, size }, address) => showOperand(ea, size, address),
  destination: ({ destination, size }, address) => showOperand(destination, size, address),
  immediate: (operands) => immediate(operands.immediate, operands.size),
  absolute: (operands) => `(${hex(operands.immediate >>> 0)}).l`,
  quick: ({ quick }) => `#${quick || 8}`,
  condition: ({ condition }) => CONDITION_NAMES[condition] as string,
  rn: ({ rn }) => GENERAL_NAMES[rn] as string,
  target: (operands, address) => hex((address + 2 + (operands.displacement ?? operands.immediate)) >>> 0),
};

function format(
  { definition, operands }: ParsedInstruction,
  address: number,
  features: M68kFeatures,
): string {
  return definition.syntax.replace(/\{(\w+)\}/g, (_, name: string) => {
    const show = definition.shows?.[name] ?? SHOWS[name];
    return show?.(operands as AnyOperands, address, features) ?? `${operands[name as keyof Operands]}`;
  });
}

export const mnemonicOf = (parsed: ParsedInstruction, features: M68kFeatures): string =>
  format(parsed, 0, features).split(" ")[0] as string;

export interface Disassembly {
  readonly text: string;
  /** In bytes. */
  readonly length: number;
}

/** `wordAt` gives nothing past the end of the code. Words that the model has no instruction for are `dc.w`. */
export function disassembleWords(
  wordAt: (offset: number) => number | undefined,
  address: number,
  features: M68kFeatures,
): Disassembly {
  const parsed = parse((offset) => wordAt(offset) ?? 0, features);
  const length = 2 * (parsed?.words.length ?? 1);
  if (parsed === undefined || wordAt(length - 2) === undefined)
    return { text: `dc.w 0x${digitsOf([wordAt(0) ?? 0])}`, length: 2 };
  return { text: format(parsed, address, features), length };
}

/** The first instruction in `code`, which lies at `address`, as a model reads it. */
export function disassemble(code: Uint8Array, address: number, model: M68kModel): Disassembly {
  if (code.length < 2) throw new RangeError(`An instruction takes two bytes or more, not ${code.length}`);
  const view = new DataView(code.buffer, code.byteOffset, code.length);
  const wordAt = (offset: number): number | undefined =>
    offset + 2 <= code.length ? view.getUint16(offset) : undefined;
  return disassembleWords(wordAt, address, featuresOf(model));
}
