/** Effective addresses, from section 2 of the Programmer's Reference Manual. */

import { type Bits, bitsOf, join, type Values } from "./m68k-values.ts";

export interface Operand {
  /** What goes in the operand's field of the instruction. */
  readonly field: number;
  /** The words that follow the instruction, given their address. */
  readonly extension?: (at: number) => Bits;
}

export const Mode = {
  dataRegister: 0o00,
  addressRegister: 0o10,
  indirect: 0o20,
  postincrement: 0o30,
  predecrement: 0o40,
  displacement: 0o50,
  index: 0o60,
  absoluteShort: 0o70,
  absoluteLong: 0o71,
  pcDisplacement: 0o72,
  pcIndex: 0o73,
  immediate: 0o74,
} as const;

export const modeOf = (field: number): number => (field >= Mode.absoluteShort ? field : field & 0o70);

const Full = { format: 0x100, noBase: 0x80, noIndex: 0x40, baseSizeShift: 4, postindexed: 4 } as const;
const LONG_INDEX = 0x800;

const BASE = /^z?(?:a[0-7]|sp|fp|pc)$/;
const INDEX = /^([ad][0-7]|sp|fp)(?:\.([wl]))?(?:\*([1248]))?$/;
const SPECIAL_REGISTER = /^(?:sr|ccr|usp|pc|fp[0-7]|fp[cs]r|fpiar)$|^(?:[ad]|fp)[0-7][-/]|\//;

/** 0 to 7 for a data register, and 8 to 15 for an address register. */
export function registerNumber(text: string): number | undefined {
  const name = { sp: "a7", fp: "a6" }[text] ?? text;
  return /^[ad][0-7]$/.test(name) ? Number(name[1]) + (name[0] === "a" ? 8 : 0) : undefined;
}

/** Splits at the separators that no bracket encloses, and keeps them at the odd places. */
export function split(text: string, separators: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([".includes(character)) - Number(")]".includes(character));
    if (depth === 0 && separators.includes(character)) parts.push(character, "");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

interface Terms {
  displacement?: string;
  base?: string;
  index?: string;
}

function termsOf(text: string, mayHaveBase: boolean): Terms {
  const terms: Terms = {};
  for (const term of split(text, ",").filter((part) => part !== "," && part !== "")) {
    const isBase = mayHaveBase && terms.base === undefined && BASE.test(term);
    const role = isBase ? "base" : INDEX.test(term) ? "index" : "displacement";
    if (terms[role] !== undefined) throw new Error(`(${text}) has more than one ${role}`);
    terms[role] = term;
  }
  return terms;
}

function indexBits(text: string): number {
  const [, name = "", size = "l", scale = "1"] = INDEX.exec(text) ?? [];
  const register = registerNumber(name) as number;
  return (register << 12) | (size === "l" ? LONG_INDEX : 0) | (Math.log2(Number(scale)) << 9);
}

function unsuffixed(text: string): { expression: string; bytes: number | undefined } {
  const [, expression = text, size] = /^(.+)\.([wl])$/.exec(text) ?? [];
  return { expression, bytes: size === undefined ? undefined : size === "w" ? 2 : 4 };
}

function baseField(base: string | undefined, mode: number, pcMode: number): number {
  if (base?.endsWith("pc")) return pcMode;
  return mode | ((registerNumber(base?.replace("z", "") ?? "a0") as number) & 7);
}

function fullFormat(inner: Terms, outer: Terms | undefined, values: Values): Operand {
  const { base } = inner;
  if (inner.index !== undefined && outer?.index !== undefined) throw new Error("there are two indexes");
  const index = inner.index ?? outer?.index;
  const displacement = (text: string | undefined, from = 0): Bits => {
    if (text === undefined) return join();
    const { expression, bytes = 4 } = unsuffixed(text);
    return values.signed(bytes, expression, from);
  };
  const sizeCode = ({ bytes }: Bits): number => 1 + bytes / 2;
  const extension = (at: number): Bits => {
    const first = displacement(inner.displacement, base === "pc" ? at : 0);
    const second = displacement(outer?.displacement);
    const word =
      Full.format |
      (index === undefined ? Full.noIndex : indexBits(index)) |
      (base === undefined || base.startsWith("z") ? Full.noBase : 0) |
      (sizeCode(first) << Full.baseSizeShift) |
      (outer === undefined ? 0 : sizeCode(second) | (outer.index === undefined ? 0 : Full.postindexed));
    return join(bitsOf(2, word), first, second);
  };
  return { field: baseField(base, Mode.index, Mode.pcIndex), extension };
}

function relative(terms: Terms, values: Values): Operand {
  const { base, index, displacement } = terms;
  const { expression, bytes } = unsuffixed(displacement ?? "0");
  const isShort = bytes === undefined || (bytes === 2 && index === undefined);
  if (base === undefined || base.startsWith("z") || !isShort) return fullFormat(terms, undefined, values);
  const distance = (size: number, at: number): Bits =>
    values.signed(size, expression, base === "pc" && displacement !== undefined ? at : 0);
  if (index !== undefined) {
    const extension = (at: number): Bits => join(bitsOf(1, indexBits(index) >> 8), distance(1, at));
    return { field: baseField(base, Mode.index, Mode.pcIndex), extension };
  }
  if (displacement === undefined && base !== "pc") return { field: baseField(base, Mode.indirect, 0) };
  return {
    field: baseField(base, Mode.displacement, Mode.pcDisplacement),
    extension: (at) => distance(2, at),
  };
}

/** Nothing if the text is some other kind of operand. */
export function effectiveAddress(text: string, size: string, values: Values): Operand | undefined {
  const register = registerNumber(text);
  if (register !== undefined) return { field: register };
  if (text === "" || SPECIAL_REGISTER.test(text)) return undefined;
  if (text.startsWith("#")) {
    const padding = bitsOf(size === "b" ? 1 : 0, 0);
    return { field: Mode.immediate, extension: () => join(padding, values.sized(size, text.slice(1))) };
  }
  const [, decremented, incremented] = /^(?:-\((a[0-7]|sp|fp)\)|\((a[0-7]|sp|fp)\)\+)$/.exec(text) ?? [];
  if (decremented !== undefined) return { field: baseField(decremented, Mode.predecrement, 0) };
  if (incremented !== undefined) return { field: baseField(incremented, Mode.postincrement, 0) };

  const [, inner, outer = ""] = /^\(\[(.*)\](.*)\)$/.exec(text) ?? [];
  if (inner !== undefined) return fullFormat(termsOf(inner, true), termsOf(outer, false), values);
  // `d(an,xn)` is an older way to write `(d,an,xn)`.
  const [, before, within] = /^(.*?)\(([^()]*)\)$/.exec(text) ?? /^()\((.*,.*)\)$/.exec(text) ?? [];
  if (within !== undefined) {
    const terms = termsOf(within, true);
    if (terms.base !== undefined || terms.index !== undefined)
      return relative(termsOf(`${before},${within}`, true), values);
  }
  const { expression, bytes = 4 } = unsuffixed(text);
  const field = bytes === 2 ? Mode.absoluteShort : Mode.absoluteLong;
  return { field, extension: () => values.signed(bytes, expression) };
}
