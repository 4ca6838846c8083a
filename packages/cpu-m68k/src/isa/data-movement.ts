/** The instructions that move one operand or address. */

import { type I32, i32 } from "@rtems/translator";
import { isMemory, Modes, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { effectiveAddress, isIndexed, read, write } from "../operands.ts";
import { addressRegister, dataRegister, generalRegister, state } from "../state.ts";
import { setByResult } from "./condition-codes.ts";
import {
  type Definition,
  fromCpu32,
  hasShortAddress,
  instruction,
  type Needs,
  notColdFire,
  onIsaB,
} from "./definition.ts";
import { moveToMemoryOn68000 } from "./move-68000.ts";
import { SUFFIX, signed, unsigned } from "./sizes.ts";

/** A ColdFire instruction is three words at most, and most pairs of long modes are left out even so. */
const movable: Needs = (features, { ea, destination, size }) => {
  if (notColdFire(features) || ea.words.length === 0 || destination.words.length === 0) return true;
  const isShortSource =
    ea.mode === "(d,An)" || ea.mode === "(d,PC)" || (ea.mode === "#" && size < 4 && onIsaB(features));
  return isShortSource && hasShortAddress(destination);
};

const MOVE_SIZES = [
  { size: 1, code: "01" },
  { size: 2, code: "11" },
  { size: 4, code: "10" },
] as const;

function addressOnly(cpu: Emitter, ea: Operand): I32 {
  if (isIndexed(ea)) cpu.internal(2);
  return effectiveAddress(cpu, ea, 0);
}

function link(cpu: Emitter, an: number, displacement: number): void {
  const frame = cpu.hold(cpu.get(state.sp).subtract(4));
  const register = addressRegister(an);
  const pushesNewValue = register === state.sp && cpu.features.core === "68040";
  cpu.push(pushesNewValue ? frame : cpu.get(register));
  cpu.set(register, frame);
  cpu.set(state.sp, frame.add(displacement));
}

const exchange = (
  syntax: string,
  mode: "01000" | "01001" | "10001",
  firstX: number,
  firstY: number,
): Definition =>
  instruction(syntax, `1100 rx:3 1 ${mode} ry:3`, { needs: notColdFire }, (cpu, { rx, ry }) => {
    const [x, y] = [generalRegister(firstX + rx), generalRegister(firstY + ry)];
    const saved = cpu.get(x);
    cpu.set(x, cpu.get(y));
    cpu.set(y, saved);
    cpu.internal(2);
  });

export const dataMovement: readonly Definition[] = [
  ...MOVE_SIZES.map(({ size, code }) =>
    instruction(
      "move.{size} {ea},{destination}",
      `00 ${code} destination:6 ea:6`,
      { size, modes: Modes.all, needs: movable },
      (cpu, operands) => {
        const { ea, destination } = operands;
        const value = read(cpu, ea, size);
        if (cpu.is68000 && size > 1 && isMemory(destination))
          return moveToMemoryOn68000(cpu, value, operands);
        setByResult(cpu, value, size);
        write(cpu, destination, size, value);
      },
    ),
  ),
  ...MOVE_SIZES.slice(1).map(({ size, code }) =>
    instruction(
      "movea.{size} {ea},a{an}",
      `00 ${code} an:3 001 ea:6`,
      { size, modes: Modes.all },
      (cpu, { an, ea }) => cpu.set(addressRegister(an), signed(read(cpu, ea, size), size)),
    ),
  ),
  instruction("moveq #{data},d{dn}", "0111 dn:3 0 data:s8", {}, (cpu, { dn, data }) => {
    cpu.set(dataRegister(dn), data);
    setByResult(cpu, i32(data), 4);
  }),
  instruction(
    "mov3q.l #{value},{ea}",
    "1010 data:3 101 ea:6",
    { size: 4, modes: Modes.alterable, needs: onIsaB, shows: { value: ({ data }) => `${data || -1}` } },
    (cpu, { data, ea }) => {
      write(cpu, ea, 4, i32(data || -1));
      setByResult(cpu, i32(data || -1), 4);
    },
  ),
  ...(
    [
      ["mvs", "00", 1, signed],
      ["mvs", "01", 2, signed],
      ["mvz", "10", 1, unsigned],
      ["mvz", "11", 2, unsigned],
    ] as const
  ).map(([name, code, size, extend]) =>
    instruction(
      `${name}.${SUFFIX[size]} {ea},d{dn}`,
      `0111 dn:3 1 ${code} ea:6`,
      // With no `size`, since these alone may take a byte from an address register.
      { bytes: () => size, modes: Modes.all, needs: onIsaB },
      (cpu, { dn, ea }) => {
        const result = cpu.hold(extend(read(cpu, ea, size), size));
        cpu.set(dataRegister(dn), result);
        setByResult(cpu, result, 4);
      },
    ),
  ),

  exchange("exg d{rx},d{ry}", "01000", 0, 0),
  exchange("exg a{rx},a{ry}", "01001", 8, 8),
  exchange("exg d{rx},a{ry}", "10001", 0, 8),

  instruction("lea {ea},a{an}", "0100 an:3 111 ea:6", { modes: Modes.control }, (cpu, { an, ea }) =>
    cpu.set(addressRegister(an), addressOnly(cpu, ea)),
  ),
  instruction("pea {ea}", "0100 1000 01 ea:6", { modes: Modes.control }, (cpu, { ea }) =>
    cpu.push(addressOnly(cpu, ea)),
  ),

  instruction(
    "link.w a{an},#{displacement}",
    "0100 1110 0101 0 an:3 | displacement:s16",
    {},
    (cpu, { an, displacement }) => link(cpu, an, displacement),
  ),
  instruction(
    "link.l a{an},{immediate}",
    "0100 1000 0000 1 an:3",
    { size: 4, hasImmediate: true, needs: fromCpu32 },
    (cpu, { an, immediate }) => link(cpu, an, immediate),
  ),
  instruction("unlk a{an}", "0100 1110 0101 1 an:3", {}, (cpu, { an }) => {
    const frame = cpu.get(addressRegister(an));
    cpu.lead(2);
    const saved = cpu.load(frame, 4);
    cpu.set(state.sp, frame.add(4));
    cpu.set(addressRegister(an), saved);
  }),
];
