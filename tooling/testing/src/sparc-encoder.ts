/** Encodes one SPARC instruction, by reading the syntax templates of the processor's table backwards. */

// By path, because a dependency on the package would make a cycle with that package's tests.
import { FLOAT_CONDITION_NAMES } from "../../../packages/cpu-sparc/src/isa/branches.ts";
import { CONDITION_NAMES } from "../../../packages/cpu-sparc/src/isa/condition-codes.ts";
import { definitions } from "../../../packages/cpu-sparc/src/isa/table.ts";
import { evaluate, type Symbols } from "./expression.ts";

const REGISTER = "%(?:[goli][0-7]|r(?:3[01]|[12]?\\d)|sp|fp)";
const EXPRESSION = "(?:%hi|%lo|[^%,[\\]])+";
const NUMBER = "(?:3[01]|[12]?\\d)";
const Shift = { annul: 29, rd: 25, cond: 25, rs1: 14, asi: 5, opf: 5, rs2: 0 } as const;
const IMMEDIATE = 1 << 13;

function registerNumber(name: string): number {
  if (name === "%sp" || name === "%fp") return name === "%sp" ? 14 : 30;
  return Number(name.slice(2)) + 8 * Math.max(0, "goli".indexOf(name.charAt(1)));
}

function field(value: number, width: number, kind: "signed" | "unsigned"): number {
  const least = kind === "signed" ? -(2 ** (width - 1)) : 0;
  if (value < least || value >= least + 2 ** width) throw new Error(`${value} does not fit ${width} bits`);
  return value & (2 ** width - 1);
}

const IS_REGISTER = new RegExp(`^${REGISTER}$`);
const BASE_AND_OFFSET = new RegExp(`^(${REGISTER})(?:\\+|(?=-)|$)(.*)$`);

function operand2(text: string, symbols: Symbols): number {
  if (IS_REGISTER.test(text)) return registerNumber(text);
  return IMMEDIATE | field(evaluate(text, symbols), 13, "signed");
}

function address(text: string, symbols: Symbols): number {
  const [, base = "%g0", offset = text] = BASE_AND_OFFSET.exec(text) ?? [];
  return (registerNumber(base) << Shift.rs1) | operand2(offset || "%g0", symbols);
}

function target(text: string, symbols: Symbols, bits: number): number {
  const distance = (evaluate(text, symbols) - symbols(".")) | 0;
  if (distance & 3) throw new Error("the target is not aligned");
  const isCall = bits >>> 30 === 1;
  return field(distance >> 2, isCall ? 30 : 22, "signed");
}

type Encode = (text: string, symbols: Symbols, bits: number) => number;
type Operand = readonly [syntax: string, encode: Encode];

const integer = (shift: number): Operand => [REGISTER, (text) => registerNumber(text) << shift];
const numbered = (syntax: string, shift: number): Operand => [
  syntax,
  (text) => Number(text.replace(/\D/g, "")) << shift,
];
const unsigned = (width: number, shift: number): Operand => [
  EXPRESSION,
  (text, symbols) => field(evaluate(text, symbols), width, "unsigned") << shift,
];

const OPERANDS: Readonly<Record<string, Operand>> = {
  rd: integer(Shift.rd),
  rs1: integer(Shift.rs1),
  rs2: integer(Shift.rs2),
  frd: numbered(`%f${NUMBER}`, Shift.rd),
  frs1: numbered(`%f${NUMBER}`, Shift.rs1),
  frs2: numbered(`%f${NUMBER}`, Shift.rs2),
  crd: numbered(`%c${NUMBER}`, Shift.rd),
  asrd: numbered(`%y|%asr${NUMBER}`, Shift.rd),
  asrs1: numbered(`%y|%asr${NUMBER}`, Shift.rs1),
  operand2: [`${REGISTER}|${EXPRESSION}`, operand2],
  address: [`${REGISTER}(?:\\+${REGISTER}|[+-]${EXPRESSION})?|${EXPRESSION}`, address],
  target: [EXPRESSION, target],
  asi: unsigned(8, Shift.asi),
  opf: unsigned(9, Shift.opf),
  const22: unsigned(22, 0),
};

interface Form {
  readonly bits: number;
  readonly syntax: RegExp;
  readonly operands: readonly Encode[];
}

const CONDITIONS: Readonly<Record<string, readonly string[]>> = {
  icc: CONDITION_NAMES,
  fcc: FLOAT_CONDITION_NAMES,
  ccc: "n 123 12 13 1 23 2 3 a 0 03 02 023 01 013 012".split(" "),
};

const forms = new Map<string, Form[]>();

function addForm(mnemonic: string, template: string, bits: number): void {
  const [placeholder, name = ""] = /\{(\w+)\}/.exec(mnemonic) ?? [];
  if (placeholder !== undefined) {
    const [choices, shift] = name === "annul" ? [["", ",a"], Shift.annul] : [CONDITIONS[name], Shift.cond];
    for (const [value, text] of (choices as readonly string[]).entries())
      addForm(mnemonic.replace(placeholder, text), template, bits | (value << shift));
    return;
  }
  const operands: Encode[] = [];
  const syntax = template
    .replace("%hi({high})", "{const22}")
    .replace(/[[\]]/g, "\\$&")
    .replace(/\{(\w+)\}/g, (_, operand: string) => {
      const [pattern, encode] = OPERANDS[operand] as Operand;
      operands.push(encode);
      return `(${pattern})`;
    });
  forms.set(mnemonic, [
    ...(forms.get(mnemonic) ?? []),
    { bits, syntax: new RegExp(`^${syntax}$`), operands },
  ]);
}

for (const { syntax, pattern } of definitions) {
  const [mnemonic = "", ...operands] = syntax.split(" ");
  addForm(mnemonic, operands.join(""), pattern.bits);
}

/** The word for an instruction that is not synthetic. Its operands have no spaces. */
export function encode(mnemonic: string, operands: string, symbols: Symbols): number {
  const candidates = forms.get(mnemonic);
  if (candidates === undefined) throw new Error(`there is no instruction "${mnemonic}"`);
  for (const { bits, syntax, operands: encoders } of candidates) {
    const match = syntax.exec(operands);
    if (match === null) continue;
    return encoders.reduce((word, next, i) => word | next(match[i + 1] as string, symbols, bits), bits);
  }
  throw new Error(`${mnemonic} does not take these operands`);
}
