/** The instructions that move several operands: `movem`, `movep` and `move16`. */

import { type I32, i32 } from "@rtems/translator";
import { Modes, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { effectiveAddress, isPcRelative, setData } from "../operands.ts";
import { addressRegister, dataRegister, GENERAL_NAMES, generalRegister } from "../state.ts";
import {
  type Definition,
  fromCpu32,
  instruction,
  type Needs,
  notColdFire,
  type Operands,
  on,
} from "./definition.ts";
import { type Size, signed } from "./sizes.ts";

type ListOperands = Operands<"list:16">;

/** In the order in which they lie in memory. The mask of `-(An)` runs the other way. */
const registersOf = ({ list, ea }: ListOperands): number[] =>
  [...GENERAL_NAMES.keys()].filter(
    (register) => list & (1 << (ea.mode === "-(An)" ? 15 - register : register)),
  );

/** Registers in ascending order, as `d0-d3/a5`. A run ends with its bank of eight. */
export function showRuns(registers: readonly number[], nameOf: (register: number) => string): string {
  const follows = (register: number): boolean =>
    register % 8 > 0 && registers.includes(register) && registers.includes(register - 1);
  const parts = registers.map((register) => {
    if (!follows(register)) return `/${nameOf(register)}`;
    return follows(register + 1) ? "" : `-${nameOf(register)}`;
  });
  return parts.join("").slice(1) || "#0";
}

const showList = (operands: ListOperands): string =>
  showRuns(registersOf(operands), (register) => generalRegister(register).name);

function startOf(cpu: Emitter, ea: Operand): I32 {
  cpu.fetch(1);
  const isStepped = ea.mode === "(An)+" || ea.mode === "-(An)";
  const start = isStepped ? cpu.get(generalRegister(ea.register)) : effectiveAddress(cpu, ea, 0);
  cpu.lead(2);
  return start;
}

/** A core whose accesses are free still moves only one register a cycle. */
function chargeEach(cpu: Emitter, registers: readonly number[]): void {
  if (cpu.timing.access[1] === 0) cpu.charge(registers.length);
}

function storeRegisters(cpu: Emitter, operands: ListOperands): void {
  const { ea, size } = operands;
  const registers = registersOf(operands);
  const start = startOf(cpu, ea);
  chargeEach(cpu, registers);
  if (ea.mode !== "-(An)") {
    for (const [index, register] of registers.entries())
      cpu.store(start.add(index * size), size, cpu.get(generalRegister(register)));
    return;
  }
  for (const [index, register] of registers.toReversed().entries()) {
    // From the 68020 on, the address register itself is stored already stepped once.
    const step = register === ea.register && fromCpu32(cpu.features) ? size : 0;
    cpu.storeDescending(
      start.subtract((index + 1) * size),
      size,
      cpu.get(generalRegister(register)).subtract(step),
    );
  }
  cpu.set(generalRegister(ea.register), start.subtract(registers.length * size));
}

function loadRegisters(cpu: Emitter, operands: ListOperands): void {
  const { ea, size } = operands;
  const registers = registersOf(operands);
  const start = startOf(cpu, ea);
  chargeEach(cpu, registers);
  const space = isPcRelative(ea) ? "program" : "data";
  for (const [index, register] of registers.entries())
    cpu.set(generalRegister(register), signed(cpu.load(start.add(index * size), size, space), size));
  // The microcode reads one word too many. Only its time is kept: a stack may end where memory does.
  cpu.internal(4);
  if (ea.mode === "(An)+") cpu.set(generalRegister(ea.register), start.add(registers.length * size));
}

const listable: Needs = (features, { size, ea }) =>
  notColdFire(features) || (size === 4 && (ea.mode === "(An)" || ea.mode === "(d,An)"));

function ofSize(size: Size, bit: "0" | "1"): Definition[] {
  const list = { size, needs: listable, shows: { list: showList } };
  const peripheral = { size, needs: notColdFire, isRare: () => true };
  /** Every other byte, from the most significant. */
  const bytesAt = (cpu: Emitter, an: number, displacement: number) =>
    Array.from({ length: size }, (_, index) => ({
      address: cpu.get(addressRegister(an)).add(displacement + 2 * index),
      place: 8 * (size - 1 - index),
    }));
  return [
    instruction(
      "movem.{size} {list},{ea}",
      `0100 1000 1${bit} ea:6 | list:16`,
      { ...list, modes: [...Modes.controlAlterable, "-(An)"] },
      storeRegisters,
    ),
    instruction(
      "movem.{size} {ea},{list}",
      `0100 1100 1${bit} ea:6 | list:16`,
      { ...list, modes: [...Modes.control, "(An)+"] },
      loadRegisters,
    ),
    instruction(
      "movep.{size} ({displacement},a{an}),d{dn}",
      `0000 dn:3 10${bit} 001 an:3 | displacement:s16`,
      peripheral,
      (cpu, { dn, an, displacement }) => {
        const bytes = bytesAt(cpu, an, displacement).map(({ address, place }) =>
          cpu.load(address, 1).shiftLeft(place),
        );
        setData(
          cpu,
          dn,
          bytes.reduce((a, b) => a.or(b)),
          size,
        );
      },
    ),
    instruction(
      "movep.{size} d{dn},({displacement},a{an})",
      `0000 dn:3 11${bit} 001 an:3 | displacement:s16`,
      peripheral,
      (cpu, { dn, an, displacement }) => {
        for (const { address, place } of bytesAt(cpu, an, displacement))
          cpu.store(address, 1, cpu.get(dataRegister(dn)).shiftRight(place));
      },
    ),
  ];
}

const LINE = 16;

function moveLine(cpu: Emitter, from: I32, to: I32): void {
  const longs = [0, 4, 8, 12].map((offset) => ({ offset, value: cpu.load(from.and(-LINE).add(offset), 4) }));
  for (const { offset, value } of longs) cpu.store(to.and(-LINE).add(offset), 4, value);
  cpu.charge(8);
}

const hasLines = on("68040", "68060");

const moveLineAbsolute = (syntax: string, mode: "00" | "01" | "10" | "11"): Definition =>
  instruction(
    syntax,
    `1111 0110 000 ${mode} an:3`,
    { size: 4, hasImmediate: true, needs: hasLines },
    (cpu, { an, immediate }) => {
      const address = cpu.get(addressRegister(an));
      if (mode.endsWith("0")) moveLine(cpu, address, i32(immediate));
      else moveLine(cpu, i32(immediate), address);
      if (mode.startsWith("0")) cpu.set(addressRegister(an), address.add(LINE));
    },
  );

export const blockMoves: readonly Definition[] = [
  ...ofSize(2, "0"),
  ...ofSize(4, "1"),
  instruction(
    "move16 (a{ax})+,(a{ay})+",
    "1111 0110 0010 0 ax:3 | 1 ay:3 0000 0000 0000",
    { needs: hasLines },
    (cpu, { ax, ay }) => {
      const [from, to] = [cpu.get(addressRegister(ax)), cpu.get(addressRegister(ay))];
      moveLine(cpu, from, to);
      cpu.set(addressRegister(ax), from.add(LINE));
      cpu.set(addressRegister(ay), to.add(LINE));
    },
  ),
  moveLineAbsolute("move16 (a{an})+,{absolute}", "00"),
  moveLineAbsolute("move16 {absolute},(a{an})+", "01"),
  moveLineAbsolute("move16 (a{an}),{absolute}", "10"),
  moveLineAbsolute("move16 {absolute},(a{an})", "11"),
];
