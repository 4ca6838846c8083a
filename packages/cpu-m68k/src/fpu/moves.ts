/** The moves that convert nothing: `fmovem`, the control registers, `fsave` and `frestore`. */

import { type ABORTED, type I32, join, select } from "@rtems/translator";
import { isMemory, Modes, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { showRuns } from "../isa/block-moves.ts";
import { type Definition, instruction } from "../isa/definition.ts";
import { effectiveAddress, isPcRelative, read, write } from "../operands.ts";
import { dataRegister, floatRegister, generalRegister, state } from "../state.ts";
import { Attention, Fpcr } from "./control.ts";
import { decodesFpu, is68060, requireEnabled, requireFpuToMove } from "./gate.ts";
import { immediateLongs } from "./general.ts";
import { CONTROL_MASKS, type ControlName } from "./registers.ts";
import { stepCycles } from "./timing.ts";
import { EXTENDED_BYTES, type Transfers } from "./transfers.ts";

const STORE_MODES = [...Modes.controlAlterable, "-(An)"] as const;
const LOAD_MODES = [...Modes.control, "(An)+"] as const;

const spaceOf = (ea: Operand): "program" | "data" => (isPcRelative(ea) ? "program" : "data");

/** An empty list means the FPIAR. */
const controlsOf = ({ list }: { list: number }): ControlName[] =>
  (Object.keys(CONTROL_MASKS) as ControlName[]).filter((_, index) => (list || 1) & (4 >> index));

function setControl(cpu: Emitter, name: ControlName, value: I32): void {
  cpu.set(state[name], value.and(CONTROL_MASKS[name]));
  if (name !== "fpcr") return;
  const others = cpu.hold(cpu.get(state.fpuAttention).and(~Attention.enabled));
  cpu.set(state.fpuAttention, select(value.and(Fpcr.enables), others.or(Attention.enabled), others));
}

function moveControls(cpu: Emitter, ea: Operand, names: readonly ControlName[], isStore: boolean): void {
  const bytes = 4 * names.length;
  requireFpuToMove(cpu, { ea, bytes }, ea.mode === "#" && bytes > 4 && "fmovem.l of an immediate");
  cpu.charge(names.length * stepCycles(cpu.features));
  const address = isMemory(ea) ? effectiveAddress(cpu, ea, bytes) : undefined;
  for (const [index, name] of names.entries()) {
    const at = address?.add(4 * index);
    if (isStore && at) cpu.store(at, 4, cpu.get(state[name]));
    else if (isStore) write(cpu, ea, 4, cpu.get(state[name]));
    else if (at) setControl(cpu, name, cpu.load(at, 4, spaceOf(ea)));
    else setControl(cpu, name, ea.mode === "#" ? (immediateLongs(ea)[index] as I32) : read(cpu, ea, 4));
  }
}

/** The data registers in the order of their transfer, which is from the top bit of the list down. */
const registersOf = (list: number, startsAtFp0: boolean): number[] =>
  [7, 6, 5, 4, 3, 2, 1, 0].filter((bit) => list & (1 << bit)).map((bit) => (startsAtFp0 ? 7 - bit : bit));

/** In the order of memory. The 68060 takes the direction of the list from the addressing mode alone. */
function layoutOf(cpu: Emitter, ea: Operand, ascends: number): (list: number) => number[] {
  const descends = ea.mode === "-(An)";
  const startsAtFp0 = is68060(cpu) ? !descends : ascends === 1;
  return (list) => (descends ? registersOf(list, startsAtFp0).reverse() : registersOf(list, startsAtFp0));
}

function moveData(cpu: Emitter, ea: Operand, numbers: readonly number[], isStore: boolean): void {
  const bytes = EXTENDED_BYTES * numbers.length;
  requireFpuToMove(cpu, { ea, bytes }, false);
  cpu.charge(numbers.length * (stepCycles(cpu.features) + 2));
  const start = effectiveAddress(cpu, ea, bytes);
  for (const [index, number] of numbers.entries()) {
    const { signAndExponent, significand } = floatRegister(number);
    const at = (offset: number): I32 => start.add(EXTENDED_BYTES * index + offset);
    const load = (offset: number): I32 => cpu.load(at(offset), 4, spaceOf(ea));
    if (isStore) {
      cpu.store(at(0), 4, cpu.get(signAndExponent).shiftLeft(16));
      cpu.store(at(4), 4, cpu.get(significand).high());
      cpu.store(at(8), 4, cpu.get(significand).low());
    } else {
      cpu.set(signAndExponent, load(0).shiftRight(16));
      cpu.set(significand, join(load(4), load(8)));
    }
  }
}

/** Host code that moves a block whose length is known only as it runs. It returns that length in bytes. */
type BlockMove = (transfers: Transfers, address: number, value: number) => number | typeof ABORTED;

/** `move` is given the register of `-(An)` as it is, and has to work down from there. */
function moveBlock(cpu: Emitter, ea: Operand, move: BlockMove, ...values: I32[]): void {
  const { transfers } = cpu.host.fpu;
  const register = generalRegister(ea.register);
  const start = effectiveAddress(cpu, ea, 0);
  const host = (address: number, value: number): unknown => move(transfers, address, value);
  const bytes = cpu.compute("i32", host, start, ...values);
  if (ea.mode === "(An)+") cpu.set(register, start.add(bytes));
  if (ea.mode === "-(An)") cpu.set(register, start.subtract(bytes));
}

/** As `fp0-fp3/fp7`. */
const showRegisters = ({ list, ascends }: { list: number; ascends: number }): string =>
  showRuns(registersOf(list, ascends === 1).sort(), (number) => `fp${number}`);

/** A register of the integer unit holds one control register, and an address register only the FPIAR. */
function takesControls({ ea, list }: { ea: Operand; list: number }): boolean {
  const names = controlsOf({ list });
  return ea.mode === "Dn" ? names.length === 1 : ea.mode !== "An" || names[0] === "fpiar";
}

function inDirection(isStore: boolean): Definition[] {
  const direction = isStore ? "1" : "0";
  const order = (inside: string): string => (isStore ? `${inside},{ea}` : `{ea},${inside}`);
  const modes = isStore ? STORE_MODES : LOAD_MODES;
  return [
    instruction(
      `{name}.l ${order("{controls}")}`,
      `1111 001 000 ea:6 | 10 ${direction} list:3 0000000000`,
      {
        modes: isStore ? Modes.alterable : Modes.all,
        bytes: (fields) => 4 * controlsOf(fields).length,
        needs: (features, operands) => decodesFpu(features) && takesControls(operands),
        shows: {
          name: (operands) => (controlsOf(operands).length > 1 ? "fmovem" : "fmove"),
          controls: (operands) => controlsOf(operands).join("/"),
        },
      },
      (cpu, operands) => moveControls(cpu, operands.ea, controlsOf(operands), isStore),
    ),
    instruction(
      `fmovem.x ${order("{registers}")}`,
      `1111 001 000 ea:6 | 11 ${direction} ascends:1 0 000 list:8`,
      { modes, needs: decodesFpu, shows: { registers: showRegisters } },
      (cpu, { ea, ascends, list }) => moveData(cpu, ea, layoutOf(cpu, ea, ascends)(list), isStore),
    ),
    instruction(
      `fmovem.x ${order("d{dn}")}`,
      `1111 001 000 ea:6 | 11 ${direction} ascends:1 1 000 0 dn:3 0000`,
      { modes, needs: decodesFpu },
      (cpu, { ea, ascends, dn }) => {
        requireFpuToMove(cpu, { ea, bytes: 0 }, "fmovem with a dynamic list");
        const layout = layoutOf(cpu, ea, ascends);
        const move: BlockMove = (transfers, address, list) =>
          isStore
            ? transfers.storeRegisters(layout(list), address, ea.mode === "-(An)")
            : transfers.loadRegisters(layout(list), address);
        moveBlock(cpu, ea, move, cpu.get(dataRegister(dn)));
      },
    ),
    instruction(
      `${isStore ? "fsave" : "frestore"} {ea}`,
      `1111 001 10 ${isStore ? "0" : "1"} ea:6`,
      { modes, needs: decodesFpu, isPrivileged: true },
      (cpu, { ea }) => {
        requireEnabled(cpu, { ea, bytes: 0 });
        moveBlock(cpu, ea, (transfers, address) =>
          isStore ? transfers.save(address, ea.mode === "-(An)") : transfers.restore(address),
        );
      },
    ),
  ];
}

export const moves: readonly Definition[] = [...inDirection(false), ...inDirection(true)];
