/**
 * Binary-coded decimal. The manual leaves N and V undefined, and the result too if a digit is over 9:
 * these are what the 68000's adder and its correction give.
 */

import { type I32, i32 } from "@rtems/translator";
import { implied, Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { fetchOperand, read, setData, write } from "../operands.ts";
import { dataRegister, state } from "../state.ts";
import { flagsOf, type Operation, setExtendedFlags } from "./condition-codes.ts";
import { type Definition, from68020, instruction, notColdFire } from "./definition.ts";
import { betweenDescendingOperands, betweenRegisters } from "./forms.ts";

/** The top bit of each digit. */
const DIGIT_CARRIES = 0x88;

/** 6 for each digit that carried. */
const correctionFor = (carries: I32): I32 => carries.subtract(carries.shiftRight(2));

function finish(cpu: Emitter, result: I32, carry: I32, overflow: I32): I32 {
  setExtendedFlags(cpu, { ...flagsOf(result, 1), c: carry.bits(7), v: overflow.bits(7) });
  return result;
}

const addDecimal: Operation = (cpu, destination, source) => {
  const a = cpu.hold(destination.and(0xff));
  const b = cpu.hold(source.and(0xff));
  const sum = cpu.hold(a.add(b).add(cpu.get(state.extend)));
  const binary = cpu.hold(a.and(b).or(a.or(b).and(sum.not())).and(DIGIT_CARRIES));
  const decimal = sum.add(0x66).xor(sum).shiftRight(1).and(DIGIT_CARRIES);
  const result = cpu.hold(sum.add(correctionFor(cpu.hold(binary.or(decimal)))));
  return finish(cpu, result, binary.or(sum.and(result.not())), sum.not().and(result));
};

const subtractDecimal: Operation = (cpu, a, b) => {
  const difference = cpu.hold(a.subtract(b).subtract(cpu.get(state.extend)));
  const borrows = cpu.hold(a.not().and(b).or(a.not().or(b).and(difference)).and(DIGIT_CARRIES));
  const result = cpu.hold(difference.subtract(correctionFor(borrows)));
  return finish(cpu, result, borrows.or(difference.not().and(result)), difference.and(result.not()));
};

const onBytes = { size: 1, needs: notColdFire } as const;

const bothForms = (name: string, line: string, operation: Operation): Definition[] => [
  instruction(`${name} d{ry},d{rx}`, `${line} rx:3 10000 0 ry:3`, onBytes, (cpu, operands) => {
    cpu.internal(2);
    betweenRegisters(cpu, operands, operation);
  }),
  instruction(`${name} -(a{ry}),-(a{rx})`, `${line} rx:3 10000 1 ry:3`, onBytes, (cpu, operands) =>
    betweenDescendingOperands(cpu, operands, operation),
  ),
];

const packed = (word: I32): I32 => word.shiftRight(4).and(0xf0).or(word.and(0xf));
const unpacked = (byte: I32): I32 => byte.and(0xf0).shiftLeft(4).or(byte.and(0xf));
const adjusted = { size: 2, hasImmediate: true, needs: from68020 } as const;

export const decimal: readonly Definition[] = [
  ...bothForms("abcd", "1100", addDecimal),
  ...bothForms("sbcd", "1000", subtractDecimal),
  instruction("nbcd {ea}", "0100 1000 00 ea:6", { ...onBytes, modes: Modes.dataAlterable }, (cpu, { ea }) => {
    const operand = fetchOperand(cpu, ea, 1);
    if (ea.mode === "Dn") cpu.internal(2);
    operand.write(subtractDecimal(cpu, i32(0), operand.value, 1));
  }),

  instruction(
    "pack d{ry},d{rx},{immediate}",
    "1000 rx:3 10100 0 ry:3",
    adjusted,
    (cpu, { rx, ry, immediate }) => setData(cpu, rx, packed(cpu.get(dataRegister(ry)).add(immediate)), 1),
  ),
  instruction(
    "pack -(a{ry}),-(a{rx}),{immediate}",
    "1000 rx:3 10100 1 ry:3",
    adjusted,
    (cpu, { rx, ry, immediate }) =>
      write(cpu, implied("-(An)", rx), 1, packed(read(cpu, implied("-(An)", ry), 2).add(immediate))),
  ),
  instruction(
    "unpk d{ry},d{rx},{immediate}",
    "1000 rx:3 11000 0 ry:3",
    adjusted,
    (cpu, { rx, ry, immediate }) => setData(cpu, rx, unpacked(cpu.get(dataRegister(ry))).add(immediate), 2),
  ),
  instruction(
    "unpk -(a{ry}),-(a{rx}),{immediate}",
    "1000 rx:3 11000 1 ry:3",
    adjusted,
    (cpu, { rx, ry, immediate }) =>
      write(cpu, implied("-(An)", rx), 2, unpacked(read(cpu, implied("-(An)", ry), 1)).add(immediate)),
  ),
];
