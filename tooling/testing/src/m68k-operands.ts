/** The kinds of operand that the table of instructions names. */

import { effectiveAddress, Mode, modeOf, type Operand, registerNumber } from "./m68k-addressing.ts";
import { SIZE_IN_BYTES, type Values } from "./m68k-values.ts";

export interface Context {
  readonly size: string;
  readonly address: number;
  readonly values: Values;
}

/** Nothing if the text is not of this kind. */
export type Kind = (text: string, context: Context) => Operand | undefined;

const but = (modes: readonly number[], ...others: number[]): number[] =>
  modes.filter((mode) => !others.includes(mode));

const any = Object.values(Mode);
const data = but(any, Mode.addressRegister);
const memory = but(data, Mode.dataRegister);
const control = but(memory, Mode.postincrement, Mode.predecrement, Mode.immediate);
const alterable = (modes: readonly number[]): number[] =>
  but(modes, Mode.pcDisplacement, Mode.pcIndex, Mode.immediate);

/** The categories of the manual's table 2-4, and those that single instructions have. */
export const CATEGORIES: Readonly<Record<string, readonly number[]>> = {
  any,
  data,
  memory,
  control,
  alt: alterable(any),
  dataAlt: alterable(data),
  memoryAlt: alterable(memory),
  controlAlt: alterable(control),
  stored: but(data, Mode.immediate),
  popped: [...control, Mode.postincrement],
  pushed: [...alterable(control), Mode.predecrement],
  field: [...control, Mode.dataRegister],
  fieldAlt: [...alterable(control), Mode.dataRegister],
};

function addressed(modes: readonly number[], toField = (field: number): number => field): Kind {
  return (text, { size, values }) => {
    const operand = effectiveAddress(text, size, values);
    if (operand === undefined) return undefined;
    const mode = modeOf(operand.field);
    const fits =
      mode === Mode.addressRegister
        ? size !== "b"
        : mode !== Mode.dataRegister || (SIZE_IN_BYTES[size] ?? 0) <= 4;
    return fits && modes.includes(mode) ? { ...operand, field: toField(operand.field) } : undefined;
  };
}

const fieldOnly =
  (parse: (text: string, context: Context) => number | undefined): Kind =>
  (text, context) => {
    const field = parse(text, context);
    return field === undefined ? undefined : { field };
  };

const named = (names: Readonly<Record<string, number>>): Kind =>
  fieldOnly((text) => (Object.hasOwn(names, text) ? names[text] : undefined));

const literal = (least: number, most: number, toField = (value: number): number => value): Kind =>
  fieldOnly((text, { values }) =>
    text.startsWith("#") ? toField(values.between(least, most, text.slice(1))) : undefined,
  );

const immediate =
  (size: string): Kind =>
  (text, context) =>
    addressed([Mode.immediate])(text, { ...context, size });

const floatRegister = (text: string): number | undefined =>
  /^fp[0-7]$/.test(text) ? Number(text[2]) : undefined;

const FLOAT_CONTROL: Readonly<Record<string, number>> = { fpiar: 0, fpsr: 1, fpcr: 2 };

/** A list such as `d0-d3/a5`, or its mask as an immediate. */
function list(
  numberOf: (name: string) => number | undefined,
  bitOf = (number: number): number => number,
): Kind {
  return fieldOnly((text, { values }) => {
    if (text.startsWith("#")) return values.between(0, 0xffff, text.slice(1));
    let mask = 0;
    for (const range of text.split("/")) {
      const ends = range.split("-").map(numberOf);
      if (ends.includes(undefined)) return undefined;
      for (let number = ends[0] as number; number <= (ends.at(-1) as number); number++)
        mask |= 1 << bitOf(number);
    }
    return mask;
  });
}

const IN_REGISTER = 0x20;

const bitFieldPart = (least: number): Kind =>
  fieldOnly((text, { values }) =>
    /^d[0-7]$/.test(text)
      ? IN_REGISTER | Number(text[1])
      : values.between(least, least + 31, text.replace("#", "")) & 31,
  );

const numbered = (first: number, names: string): Record<string, number> =>
  Object.fromEntries(names.split(" ").map((name, index) => [name, first + index]));

const CONTROL_REGISTERS = {
  ...numbered(0, "sfc dfc cacr tc itt0 itt1 dtt0 dtt1 buscr"),
  ...numbered(4, "acr0 acr1 acr2 acr3"),
  ...numbered(0x800, "usp vbr caar msp isp mmusr urp srp pcr"),
  ...numbered(0xc00, "rombar0 rombar1"),
  ...numbered(0xc04, "rambar0 rambar1"),
  ...{ flashbar: 0xc04, rambar: 0xc05, mbar: 0xc0f },
};

export const KINDS: Readonly<Record<string, Kind>> = {
  ...Object.fromEntries(Object.entries(CATEGORIES).map(([name, modes]) => [name, addressed(modes)])),
  // A move's destination has its register before its mode.
  destination: addressed(alterable(any), (field) => ((field & 7) << 3) | (field >> 3)),
  /** Whatever the size, since it may hold a k-factor or a list of registers. */
  Dn: (text, context) => addressed([Mode.dataRegister])(text, { ...context, size: "l" }),
  An: addressed([Mode.addressRegister]),
  Rn: fieldOnly(registerNumber),
  "(An)": addressed([Mode.indirect]),
  "(An)+": addressed([Mode.postincrement]),
  "-(An)": addressed([Mode.predecrement]),
  "d(An)": addressed([Mode.displacement]),
  "(Rn)": fieldOnly((text) => registerNumber(/^\((.*)\)$/.exec(text)?.[1] ?? "")),
  "(xxx).l": addressed([Mode.absoluteLong]),
  "#": addressed([Mode.immediate]),
  "#b": immediate("b"),
  "#w": immediate("w"),
  "#1-8": literal(1, 8),
  "#3q": literal(-1, 7, (value) => Math.max(value, 0)),
  "#0-7": literal(0, 7),
  "#0-15": literal(0, 15),
  "#0-127": literal(0, 127),
  "#k": literal(-64, 63),
  "#q": literal(-128, 127),
  offset: bitFieldPart(0),
  width: bitFieldPart(1),
  near: fieldOnly((text, { values, address }) => values.shortBranch(text, address + 2)),
  label: (text, { size, values }) => ({
    field: 0,
    extension: (at) => values.signed(size === "l" ? 4 : 2, text, at),
  }),
  list: list(registerNumber),
  reversedList: list(registerNumber, (number) => 15 - number),
  FPn: fieldOnly(floatRegister),
  FPlist: list(floatRegister, (number) => 7 - number),
  reversedFPlist: list(floatRegister),
  FPcr: named({ fpsr: 2, fpcr: 4 }),
  FPcrs: list((name) => FLOAT_CONTROL[name]),
  Rc: (text, context) => named(CONTROL_REGISTERS)(text, context) ?? literal(0, 0xfff)(text, context),
  cache: named(numbered(0, "nc dc ic bc")),
  MRn: named({ tt0: 0x02, tt1: 0x03, tc: 0x10, srp: 0x12, crp: 0x13, mmusr: 0x18 }),
  fc: (text, context) =>
    named({ sfc: 0, dfc: 1, ...numbered(8, "d0 d1 d2 d3 d4 d5 d6 d7") })(text, context) ??
    literal(0, 7, (code) => 0x10 | code)(text, context),
  ...Object.fromEntries(["sr", "ccr", "usp", "fpiar"].map((name) => [name, named({ [name]: 0 })])),
};
