import { hex } from "@rtems/machine";
import { Pattern } from "@rtems/translator";
import { immediateOf } from "./emitter.ts";
import { FLOAT_CONDITION_NAMES } from "./isa/branches.ts";
import { CONDITION_NAMES } from "./isa/condition-codes.ts";
import { instructionSet } from "./isa/table.ts";
import { INTEGER_NAMES, R } from "./state.ts";

type FieldName =
  "rd" | "rs1" | "rs2" | "operand2" | "cond" | "annul" | "displacement" | "imm22" | "const22" | "opf";
type Fields = Readonly<Record<FieldName, number>>;

const COPROCESSOR_CONDITION_NAMES = "n 123 12 13 1 23 2 3 a 0 03 02 023 01 013 012".split(" ");

const register = (r: number): string => `%${r === R.sp ? "sp" : r === R.fp ? "fp" : INTEGER_NAMES[r]}`;
const ancillary = (number: number): string => (number === 0 ? "%y" : `%asr${number}`);
const literal = (value: number): string => (value > 9 ? `0x${value.toString(16)}` : String(value));

function operand({ operand2 }: Fields): string {
  const immediate = immediateOf(operand2);
  return immediate === undefined ? register(operand2 & 31) : literal(immediate);
}

function address(fields: Fields): string {
  const offset = immediateOf(fields.operand2);
  if ((offset ?? fields.operand2 & 31) === 0 && (fields.rs1 !== 0 || offset === undefined))
    return register(fields.rs1);
  if (offset === undefined) return `${register(fields.rs1)} + ${operand(fields)}`;
  if (fields.rs1 === 0) return literal(offset);
  return `${register(fields.rs1)} ${offset < 0 ? "-" : "+"} ${literal(Math.abs(offset))}`;
}

const OPERANDS: Readonly<Record<string, (fields: Fields, pc: number) => string | undefined>> = {
  rd: ({ rd }) => register(rd),
  rs1: ({ rs1 }) => register(rs1),
  rs2: ({ operand2 }) => register(operand2 & 31),
  operand2: operand,
  address,
  asi: ({ operand2 }) => literal((operand2 >> 5) & 0xff),
  frd: ({ rd }) => `%f${rd}`,
  frs1: ({ rs1 }) => `%f${rs1}`,
  frs2: ({ rs2 }) => `%f${rs2}`,
  crd: ({ rd }) => `%c${rd}`,
  asrd: ({ rd }) => ancillary(rd),
  asrs1: ({ rs1 }) => ancillary(rs1),
  icc: ({ cond }) => CONDITION_NAMES[cond],
  fcc: ({ cond }) => FLOAT_CONDITION_NAMES[cond],
  ccc: ({ cond }) => COPROCESSOR_CONDITION_NAMES[cond],
  annul: ({ annul }) => (annul ? ",a" : ""),
  target: ({ displacement }, pc) => hex((pc + (displacement << 2)) >>> 0),
  high: ({ imm22 }) => literal((imm22 << 10) >>> 0),
  const22: ({ const22 }) => literal(const22),
  opf: ({ opf }) => literal(opf),
};

/** The synthetic instructions of the V8 manual's appendix A that listings are hard to read without. */
const SYNTHETIC: readonly (readonly [syntax: string, bits: string])[] = [
  ["nop", "00 00000 100 0000000000000000000000"],
  ["ret", "10 00000 111000 11111 1 0000000001000"],
  ["retl", "10 00000 111000 01111 1 0000000001000"],
  ["jmp {address}", "10 00000 111000 rs1:5 operand2:14"],
  ["call {address}", "10 01111 111000 rs1:5 operand2:14"],
  ["restore", "10 00000 111101 00000 00000000000000"],
  ["cmp {rs1}, {operand2}", "10 00000 010100 rs1:5 operand2:14"],
  ["mov {operand2}, {rd}", "10 rd:5 000010 00000 operand2:14"],
];

const synthetic = SYNTHETIC.map(([syntax, bits]) => ({ syntax, pattern: new Pattern(bits, 32) }));

/** The instruction `word` at address `pc` in assembly language, whichever models have it. */
export function disassemble(word: number, pc: number): string {
  const form = synthetic.find(({ pattern }) => pattern.matches(word)) ?? instructionSet.find(word);
  // An ASI and an immediate share their bits, so no syntax has both.
  if (form === undefined || (form.syntax.includes("{asi}") && immediateOf(word) !== undefined))
    return `.word ${hex(word >>> 0)}`;
  const fields = form.pattern.extract(word) as Fields;
  return form.syntax.replace(/\{(\w+)\}/g, (_, name: string) => OPERANDS[name]?.(fields, pc) as string);
}
