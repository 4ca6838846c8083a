import { Assembler, type Assembly, type Piece } from "./assembler.ts";
import type { Operand } from "./m68k-addressing.ts";
import { FORMS_BY_MNEMONIC, type Form, splitOperands } from "./m68k-forms.ts";
import { type Context, KINDS, type Kind } from "./m68k-operands.ts";
import { type Bits, join, Values } from "./m68k-values.ts";

function fill(pattern: string, fields: Record<string, number>): Bits {
  let value = 0n;
  for (const [place, letter] of [...pattern].reverse().entries()) {
    const field = fields[letter];
    if (field !== undefined) fields[letter] = field >> 1;
    if ((field ?? Number(letter)) & 1) value |= 1n << BigInt(place);
  }
  return { bytes: pattern.length / 8, value };
}

function encodeAs(form: Form, texts: readonly string[], context: Context): Bits | undefined {
  const fields: Record<string, number> = { s: form.sizes.indexOf(context.size) };
  const extensions: Operand["extension"][] = [];
  for (const [index, { kind, letters }] of form.operands.entries()) {
    const operand = (KINDS[kind] as Kind)(texts[index] as string, context);
    if (operand === undefined) return undefined;
    for (const letter of letters) fields[letter] = operand.field;
    extensions.push(operand.extension);
  }
  return extensions.reduce(
    (bits, extension) => (extension ? join(bits, extension(context.address + bits.bytes)) : bits),
    fill(form.pattern, fields),
  );
}

function encode(name: string, operands: string, address: number, values: Values): Bits {
  const [mnemonic = "", suffix] = name.split(".");
  const candidates = FORMS_BY_MNEMONIC.get(mnemonic);
  if (candidates === undefined) throw new Error(`there is no instruction "${mnemonic}"`);
  const { texts, separators } = splitOperands(operands);
  for (const form of candidates) {
    const { sizes } = form;
    const size = suffix ?? [..."xw"].find((usual) => sizes.includes(usual)) ?? sizes.charAt(0);
    if (!sizes.includes(size) || form.separators !== separators || form.operands.length !== texts.length)
      continue;
    const bits = encodeAs(form, texts, { size, address, values });
    if (bits !== undefined) return bits;
  }
  throw new Error(`${name} does not take these operands`);
}

const piece = (make: (values: Values) => Bits): Piece => ({
  size: make(new Values()).bytes,
  value: (symbols) => make(new Values(symbols)).value,
});

function m68kDialect(name: string, operands: string, address: number): Piece[] {
  if (name.startsWith("dc."))
    return operands.split(",").map((text) => piece((values) => values.sized(name.slice(3), text)));
  if (address % 2 !== 0) throw new Error("an instruction must be aligned");
  return [piece((values) => encode(name, operands.replaceAll("%", ""), address, values))];
}

/**
 * Assembles the 68000 family, CPU32, ColdFire and the FPU in Motorola's syntax, in lower case, into the
 * bytes that belong at `origin`. Labels, `;`, `!` and directives are those of `assembleSparc`; data is
 * `dc.b`, `.w`, `.l`, `.s`, `.d`, `.x` or `.p`. A real is decimal, or its bits in hexadecimal.
 *
 * It accepts the instructions of every model, and shortens nothing: a branch is `.w`, and an address or
 * an index `.l`, unless it says otherwise. `(d,an,xn)` has the brief format and `(d.w,an,xn)` the full
 * one. In `(label,pc)` the expression is the address to reach.
 */
export function assembleM68k(source: string, origin: number): Uint8Array {
  return assembleM68kWithLabels(source, origin).bytes;
}

export function assembleM68kWithLabels(source: string, origin: number): Assembly {
  return new Assembler(m68kDialect, origin).assemble(source);
}
