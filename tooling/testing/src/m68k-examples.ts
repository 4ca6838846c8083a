/** Every instruction of the table, in every size and addressing mode. */

import { FORMS, type Form } from "./m68k-forms.ts";
import { CATEGORIES, KINDS, type Kind } from "./m68k-operands.ts";
import { Values } from "./m68k-values.ts";

export interface M68kExample {
  readonly mnemonic: string;
  /** Empty for an instruction that has none. */
  readonly size: string;
  readonly operands: readonly string[];
  readonly source: string;
  /** The bits of the first word that are ignored, or only choose a register or a constant. */
  readonly freeBits: number;
}

const ADDRESSES = `d3 a2 (a2) (a2)+ -(a2) (-4,a2) (6,a2,d5.w) (0x7000).w (0x9000).l (.+0x100,pc) (.+0x40,pc,d5.l) #9
  (6,a2,d5.l*4) (0x200.w,a2,d5.w*2) (0x9000.l,d5.l) ([0x10.w,a2],d5.l,0x20.l) ([.+0x200.l,pc,d5.w],4.w)`;

/** `@` is the operand's place, which keeps an instruction's registers apart. */
const SAMPLES: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...Object.keys(CATEGORIES), "destination"].map((kind) => [kind, ADDRESSES])),
  ...{ Dn: "d@", An: "a@", Rn: "d@ a@", "(An)": "(a@)", "(An)+": "(a@)+", "-(An)": "-(a@)" },
  ...{ "d(An)": "(8,a@)", "(Rn)": "(a@) (d@)", "(xxx).l": "(0x9000).l", near: ".+8", label: ".+8" },
  ...{ "#": "#9", "#b": "#9", "#w": "#0x2700", "#1-8": "#3 #8", "#3q": "#-1 #5", "#q": "#-3" },
  ...{ "#0-7": "#5", "#0-15": "#9", "#0-127": "#0x32", "#k": "#-3", offset: "3 d6", width: "32 d7" },
  ...{ list: "d1-d3/a5", reversedList: "d1-d3/a5", FPlist: "fp1-fp3/fp5", reversedFPlist: "fp1-fp3/fp5" },
  ...{ FPn: "fp@", FPcr: "fpcr fpsr", FPcrs: "fpcr/fpsr fpcr/fpsr/fpiar", Rc: "vbr", cache: "dc ic bc" },
  ...{ MRn: "tc tt0 tt1 srp crp mmusr", fc: "#5 d6 sfc dfc" },
};

const REALS: Readonly<Record<string, string>> = {
  s: "#0x41100000",
  d: "#0x4022000000000000",
  x: "#0x400200009000000000000000",
  p: "#0x000000090000000000000000",
};

function freeBitsOf({ operands: kinds, pattern }: Form, operands: readonly string[]): number {
  const bitsOf = (letters: string): number =>
    Number.parseInt([...pattern.slice(0, 16)].map((bit) => +letters.includes(bit)).join(""), 2);
  let bits = bitsOf("-");
  for (const [place, { kind, letters }] of kinds.entries()) {
    const hasRegister = !/^#|pc|\)\.[wl]$/.test(operands[place] as string);
    if (SAMPLES[kind] !== ADDRESSES) bits |= bitsOf(letters);
    else if (hasRegister) bits |= kind === "destination" ? 0o7000 : 0o7;
  }
  return bits;
}

function examplesOf(form: Form, size: string): M68kExample[] {
  const { mnemonic, syntax, operands: kinds } = form;
  const context = { size, address: 0, values: new Values() };
  const choices = kinds.map(({ kind }, place) =>
    (SAMPLES[kind] ?? kind)
      .replaceAll("@", `${place + 1}`)
      .replace("#9", REALS[size] ?? "#9")
      .split(/\s+/)
      .filter((text) => (KINDS[kind] as Kind)(text, context) !== undefined),
  );
  const combinations = choices.reduce<string[][]>(
    (starts, texts) => starts.flatMap((start) => texts.map((text) => [...start, text])),
    [[]],
  );
  return combinations.map((operands) => {
    const rest = [...operands];
    const text = syntax.replace(/[^,:{}]+/g, () => rest.shift() as string);
    const source = `${mnemonic}${size && `.${size}`} ${text}`.trim();
    return { mnemonic, size, operands, source, freeBits: freeBitsOf(form, operands) };
  });
}

/** `fmovem` takes one immediate for each control register. */
function isWellFormed({ mnemonic, operands }: M68kExample): boolean {
  const immediates = operands.filter((text) => text.startsWith("#")).length;
  return mnemonic !== "fmovem" || [0, operands.at(-1)?.split("/").length].includes(immediates);
}

export function m68kExamples(): M68kExample[] {
  return FORMS.flatMap((form) =>
    (form.sizes.match(/\w/g) ?? [""]).flatMap((size) => examplesOf(form, size)),
  ).filter(isWellFormed);
}
