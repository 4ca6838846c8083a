/** The shift and rotate instructions. */

import { type I32, type I64, i32, select } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { fetchOperand, setData } from "../operands.ts";
import { conditionCodes, dataRegister, state } from "../state.ts";
import { flagsOf, setByResult } from "./condition-codes.ts";
import {
  type Definition,
  instruction,
  type Needs,
  notColdFire,
  onColdFire,
  onIsaAPlus,
} from "./definition.ts";
import { raised, type Size, signed, unsigned } from "./sizes.ts";

interface Shifted {
  readonly result: I32;
  /** The last bit shifted out, or what C is to be if none was. */
  readonly carry: I32;
  readonly overflow?: I32;
}

/** The count is from 0 to 63. */
type Shift = (cpu: Emitter, value: I32, count: I32, size: Size) => Shifted;

// A constant count is from 1 to 8. Any other may pass 31, and so needs 64 bits.

const logicalLeft: Shift = (cpu, value, count, size) => {
  if (count.isConstant)
    return { result: value.shiftLeft(count), carry: value.bits(i32(8 * size).subtract(count)) };
  const wide = cpu.hold(unsigned(value, size).zeroExtend().shiftLeft(count.zeroExtend()));
  return { result: wide.low(), carry: wide.bits(8 * size).low() };
};

const arithmeticLeft: Shift = (cpu, value, count, size) => {
  const shifted = logicalLeft(cpu, value, count, size);
  if (onColdFire(cpu.features)) return shifted;
  const top = cpu.hold(raised(value, size));
  const signChanges = top.shiftLeft(count).shiftRightSigned(count).differs(top);
  return { ...shifted, overflow: select(count.below(32), signChanges, top.differs(0)) };
};

const rightBy =
  (isSigned: boolean): Shift =>
  (cpu, value, count, size) => {
    const operand = cpu.hold(isSigned ? signed(value, size) : unsigned(value, size));
    const direction = isSigned ? "shiftRightSigned" : "shiftRight";
    if (count.isConstant)
      return { result: operand[direction](count), carry: operand.bits(count.subtract(1)) };
    const wide: I64 = isSigned ? operand.signExtend() : operand.zeroExtend();
    const withCarry = cpu.hold(wide.shiftLeft(1)[direction](count.zeroExtend()));
    return { result: withCarry.shiftRight(1).low(), carry: withCarry.low().and(1) };
  };

const rotateBy =
  (isLeft: boolean): Shift =>
  (cpu, value, count, size) => {
    const bits = 8 * size;
    const operand = cpu.hold(unsigned(value, size));
    const toLeft = cpu.hold((isLeft ? count : i32(0).subtract(count)).and(bits - 1));
    const result = cpu.hold(operand.shiftLeft(toLeft).or(operand.shiftRight(i32(bits).subtract(toLeft))));
    return { result, carry: select(count, result.bits(isLeft ? 0 : bits - 1), 0) };
  };

const rotateThroughExtendBy =
  (isLeft: boolean): Shift =>
  (cpu, value, count, size) => {
    const bits = 8 * size + 1;
    const turn = count.subtract(count.divideUnsigned(bits).multiply(bits));
    const toLeft = cpu.hold(isLeft ? turn : i32(bits).subtract(turn));
    const extend = cpu.get(state.extend).zeroExtend();
    const ring = cpu.hold(
      unsigned(value, size)
        .zeroExtend()
        .or(extend.shiftLeft(bits - 1)),
    );
    const turned = cpu.hold(
      ring.shiftLeft(toLeft.zeroExtend()).or(ring.shiftRight(i32(bits).subtract(toLeft).zeroExtend())),
    );
    return { result: turned.low(), carry: turned.bits(bits - 1).low() };
  };

interface Kind {
  readonly name: string;
  readonly type: "00" | "01" | "10" | "11";
  readonly isLeft: "0" | "1";
  readonly shift: Shift;
}

const KINDS: readonly Kind[] = [
  { name: "asr", type: "00", isLeft: "0", shift: rightBy(true) },
  { name: "asl", type: "00", isLeft: "1", shift: arithmeticLeft },
  { name: "lsr", type: "01", isLeft: "0", shift: rightBy(false) },
  { name: "lsl", type: "01", isLeft: "1", shift: logicalLeft },
  { name: "roxr", type: "10", isLeft: "0", shift: rotateThroughExtendBy(false) },
  { name: "roxl", type: "10", isLeft: "1", shift: rotateThroughExtendBy(true) },
  { name: "ror", type: "11", isLeft: "0", shift: rotateBy(false) },
  { name: "rol", type: "11", isLeft: "1", shift: rotateBy(true) },
];

function forms({ name, type, isLeft, shift }: Kind): Definition[] {
  const perform = (cpu: Emitter, value: I32, count: I32, size: Size): I32 => {
    const shifted = shift(cpu, value, count, size);
    const result = cpu.hold(shifted.result);
    const c = cpu.hold(shifted.carry);
    conditionCodes.set(cpu, { ...flagsOf(result, size), c, v: shifted.overflow ?? i32(0) });
    const isPlainRotation = type === "11";
    if (!isPlainRotation)
      cpu.set(state.extend, count.isConstant ? c : select(count, c, cpu.get(state.extend)));
    return result;
  };
  const inRegister = (cpu: Emitter, dn: number, count: I32, size: Size): void => {
    cpu.internalComputed(() => count.shiftLeft(1).add(size === 4 ? 4 : 2), 130);
    setData(cpu, dn, perform(cpu, cpu.get(dataRegister(dn)), count, size), size);
  };
  const needs: Needs = (features, { size }) =>
    notColdFire(features) || (size === 4 && !name.startsWith("ro"));
  return [
    instruction(
      `${name}.{size} {quick},d{dn}`,
      `1110 quick:3 ${isLeft} size:2 0 ${type} dn:3`,
      { needs },
      (cpu, { quick, size, dn }) => inRegister(cpu, dn, i32(quick || 8), size),
    ),
    instruction(
      `${name}.{size} d{dc},d{dn}`,
      `1110 dc:3 ${isLeft} size:2 1 ${type} dn:3`,
      { needs },
      (cpu, { dc, size, dn }) => inRegister(cpu, dn, cpu.hold(cpu.get(dataRegister(dc)).and(63)), size),
    ),
    instruction(
      `${name}.w {ea}`,
      `1110 0 ${type} ${isLeft} 11 ea:6`,
      { size: 2, modes: Modes.memoryAlterable, needs: notColdFire },
      (cpu, { ea }) => {
        const { value, write } = fetchOperand(cpu, ea, 2);
        write(perform(cpu, value, i32(1), 2));
      },
    ),
  ];
}

const swapHalves = (value: I32): I32 => value.shiftLeft(16).or(value.shiftRight(16));

/** Exchanges neighbouring groups of bits, for each width in turn, and then the halves. */
function reversed(cpu: Emitter, value: I32, widths: readonly number[]): I32 {
  let result = value;
  for (const width of widths) {
    const lower = 0xffff_ffff / (2 ** width + 1);
    result = cpu.hold(result.and(lower).shiftLeft(width).or(result.shiftRight(width).and(lower)));
  }
  return swapHalves(result);
}

export const shifts: readonly Definition[] = [
  ...KINDS.flatMap(forms),
  instruction("swap d{dn}", "0100 1000 0100 0 dn:3", {}, (cpu, { dn }) => {
    const result = cpu.hold(swapHalves(cpu.get(dataRegister(dn))));
    cpu.set(dataRegister(dn), result);
    setByResult(cpu, result, 4);
  }),
  instruction("bitrev d{dn}", "0000 0000 1100 0 dn:3", { needs: onIsaAPlus }, (cpu, { dn }) =>
    cpu.set(dataRegister(dn), reversed(cpu, cpu.get(dataRegister(dn)), [1, 2, 4, 8])),
  ),
  instruction("byterev d{dn}", "0000 0010 1100 0 dn:3", { needs: onIsaAPlus }, (cpu, { dn }) =>
    cpu.set(dataRegister(dn), reversed(cpu, cpu.get(dataRegister(dn)), [8])),
  ),
];
