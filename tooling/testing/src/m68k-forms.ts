import { split } from "./m68k-addressing.ts";
import { INSTRUCTIONS } from "./m68k-instructions.ts";

/** One line of the table of instructions. */
export interface Form {
  readonly mnemonic: string;
  readonly sizes: string;
  /** As the table has it, such as `data=e,Dn=d`. */
  readonly syntax: string;
  readonly separators: string;
  readonly operands: readonly { readonly kind: string; readonly letters: string }[];
  readonly pattern: string;
}

export function splitOperands(text: string): { texts: string[]; separators: string } {
  const parts = split(text, ",:{}");
  const texts = parts.filter((part, index) => index % 2 === 0 && part !== "");
  return { texts, separators: parts.filter((_, index) => index % 2 === 1).join("") };
}

export const FORMS: readonly Form[] = (INSTRUCTIONS.match(/\S.*/g) ?? []).map((line) => {
  const [name = "", written = "", ...bits] = line.split(/ +/);
  const [mnemonic = "", sizes = ""] = name.split(".");
  const syntax = written === "-" ? "" : written;
  const { texts, separators } = splitOperands(syntax);
  const operands = texts.map((text) => {
    const [kind = "", letters = ""] = text.split("=");
    return { kind, letters };
  });
  return { mnemonic, sizes, syntax, separators, operands, pattern: bits.join("") };
});

export const FORMS_BY_MNEMONIC = new Map<string, Form[]>();
for (const form of FORMS)
  FORMS_BY_MNEMONIC.set(form.mnemonic, [...(FORMS_BY_MNEMONIC.get(form.mnemonic) ?? []), form]);
