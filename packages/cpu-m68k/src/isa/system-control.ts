/** The status and control registers, and the instructions that stop, reset and return from exceptions. */

import { type I32, i32 } from "@rtems/translator";
import { Modes, type Operand } from "../addressing.ts";
import { controlRegisterName, findControlRegister } from "../control-registers.ts";
import type { Emitter } from "../emitter.ts";
import type { M68kFeatures } from "../models.ts";
import { effectiveAddress, overwriter, read, setData } from "../operands.ts";
import { addressRegister, generalRegister, Sr, state } from "../state.ts";
import { Vector } from "../vectors.ts";
import { readCcr, writeCcr } from "./condition-codes.ts";
import {
  type Definition,
  from68010,
  instruction,
  type Needs,
  notColdFire,
  type Operands,
  on,
  onColdFire,
  onIsaAPlus,
} from "./definition.ts";
import { signed } from "./sizes.ts";

const readSr = (cpu: Emitter): I32 => cpu.get(state.sr).or(readCcr(cpu));

/** The host is needed only to switch stacks, to trace, or to take an interrupt that the new mask lets in. */
function writeSr(cpu: Emitter, value: I32): void {
  const sr = cpu.hold(value);
  cpu.changeFlow();
  const system = cpu.hold(sr.and(cpu.features.statusMask & Sr.systemByte));
  const changesMode = system.xor(cpu.get(state.sr)).and(~Sr.interruptMask);
  const unmasks = system.and(Sr.interruptMask).below(cpu.get(state.interruptRequest));
  cpu.when(changesMode.or(unmasks), () => cpu.call((bits: number) => cpu.host.status.write(bits), sr));
  cpu.set(state.sr, system);
  writeCcr(cpu, sr);
}

const toRegisterOnColdFire: Needs = (features, { ea }) => notColdFire(features) || ea.mode === "Dn";
const fromRegisterOnColdFire: Needs = (features, operands) =>
  toRegisterOnColdFire(features, operands) || operands.ea.mode === "#";

function storeStatus(cpu: Emitter, ea: Operand, value: I32): void {
  overwriter(cpu, ea, 2)(value);
  if (ea.mode === "Dn") cpu.internal(2);
}

const LOGIC = [
  { name: "ori", code: "0000", combine: "or" },
  { name: "andi", code: "0010", combine: "and" },
  { name: "eori", code: "1010", combine: "xor" },
] as const;

function stop(cpu: Emitter, sr: number): void {
  cpu.abort((next: number) => {
    cpu.host.status.write(sr);
    cpu.host.stop(next);
  }, cpu.next);
}

const privileged = { isPrivileged: true } as const;
const hasUsp: Needs = (features) => notColdFire(features) || onIsaAPlus(features);

type MovecOperands = Operands<"rn:4 code:12">;

function movec(
  syntax: string,
  direction: "0" | "1",
  move: (cpu: Emitter, rn: number, name: string) => void,
): Definition {
  const shows = {
    control: ({ code }: MovecOperands, _: number, features: M68kFeatures) =>
      controlRegisterName(features, code),
  };
  const needs: Needs = (features) => from68010(features) || (onColdFire(features) && direction === "1");
  return instruction(
    syntax,
    `0100 1110 0111 101${direction} | rn:4 code:12`,
    { ...privileged, needs, shows },
    (cpu, { rn, code }) => {
      const name = findControlRegister(cpu.features, code);
      if (name !== undefined) move(cpu, rn, name);
      else
        cpu.refuse(
          Vector.illegalInstruction,
          `the ${cpu.features.name} has no control register ${controlRegisterName(cpu.features, code)}`,
        );
    },
  );
}

/** Every function code reaches the one flat address space. */
const alternateSpace = { ...privileged, modes: Modes.memoryAlterable, needs: from68010 } as const;

export const systemControl: readonly Definition[] = [
  instruction(
    "move.w sr,{ea}",
    "0100 0000 11 ea:6",
    { size: 2, modes: Modes.dataAlterable, needs: toRegisterOnColdFire },
    (cpu, { ea }) => {
      if (!cpu.is68000) cpu.requireSupervisor();
      storeStatus(cpu, ea, readSr(cpu));
    },
  ),
  instruction(
    "move.w ccr,{ea}",
    "0100 0010 11 ea:6",
    {
      size: 2,
      modes: Modes.dataAlterable,
      needs: (features, operands) => features.core !== "68000" && toRegisterOnColdFire(features, operands),
    },
    (cpu, { ea }) => storeStatus(cpu, ea, readCcr(cpu)),
  ),
  instruction(
    "move.w {ea},sr",
    "0100 0110 11 ea:6",
    { ...privileged, size: 2, modes: Modes.data, needs: fromRegisterOnColdFire },
    (cpu, { ea }) => {
      const value = read(cpu, ea, 2);
      cpu.internal(8);
      writeSr(cpu, value);
    },
  ),
  instruction(
    "move.w {ea},ccr",
    "0100 0100 11 ea:6",
    { size: 2, modes: Modes.data, needs: fromRegisterOnColdFire },
    (cpu, { ea }) => {
      writeCcr(cpu, read(cpu, ea, 2));
      cpu.internal(8);
    },
  ),
  ...LOGIC.flatMap(({ name, code, combine }) => [
    instruction(
      `${name}.b {immediate},ccr`,
      `0000 ${code} 0011 1100`,
      { size: 1, hasImmediate: true, needs: notColdFire },
      (cpu, { immediate }) => {
        cpu.internal(12);
        writeCcr(cpu, cpu.hold(readCcr(cpu)[combine](immediate)));
      },
    ),
    instruction(
      `${name}.w {immediate},sr`,
      `0000 ${code} 0111 1100`,
      { ...privileged, size: 2, hasImmediate: true, needs: notColdFire },
      (cpu, { immediate }) => {
        cpu.internal(12);
        writeSr(cpu, readSr(cpu)[combine](immediate));
      },
    ),
  ]),
  instruction(
    "strldsr {immediate}",
    "0100 0000 1110 0111 | 0100 0110 1111 1100",
    { ...privileged, size: 2, hasImmediate: true, needs: onIsaAPlus },
    (cpu, { immediate }) => {
      if ((immediate & Sr.supervisor) === 0) return cpu.refuse(Vector.privilegeViolation);
      cpu.push(readSr(cpu));
      writeSr(cpu, i32(immediate));
    },
  ),

  instruction("move.l a{an},usp", "0100 1110 0110 0 an:3", { ...privileged, needs: hasUsp }, (cpu, { an }) =>
    cpu.call((value: number) => cpu.host.controls.write("usp", value), cpu.get(addressRegister(an))),
  ),
  instruction("move.l usp,a{an}", "0100 1110 0110 1 an:3", { ...privileged, needs: hasUsp }, (cpu, { an }) =>
    cpu.set(
      addressRegister(an),
      cpu.compute("i32", () => cpu.host.controls.read("usp")),
    ),
  ),
  movec("movec {control},{rn}", "0", (cpu, rn, name) =>
    cpu.set(
      generalRegister(rn),
      cpu.compute("i32", () => cpu.host.controls.read(name)),
    ),
  ),
  movec("movec {rn},{control}", "1", (cpu, rn, name) =>
    cpu.call((value: number) => cpu.host.controls.write(name, value), cpu.get(generalRegister(rn))),
  ),
  instruction(
    "moves.{size} {ea},{rn}",
    "0000 1110 size:2 ea:6 | rn:4 0 000 0000 0000",
    alternateSpace,
    (cpu, { size, ea, rn }) => {
      const value = read(cpu, ea, size);
      if (rn < 8) setData(cpu, rn, value, size);
      else cpu.set(generalRegister(rn), signed(value, size));
    },
  ),
  instruction(
    "moves.{size} {rn},{ea}",
    "0000 1110 size:2 ea:6 | rn:4 1 000 0000 0000",
    alternateSpace,
    (cpu, { size, ea, rn }) => {
      // A register that addresses itself is stored after its step.
      const address = effectiveAddress(cpu, ea, size);
      cpu.store(address, size, cpu.get(generalRegister(rn)));
    },
  ),

  instruction("rte", "0100 1110 0111 0011", privileged, (cpu) => {
    cpu.charge(cpu.timing.arithmetic === undefined ? 12 : 6 * cpu.timing.instruction);
    cpu.abort(() => cpu.host.exceptions.returnFromException());
  }),
  instruction(
    "stop {immediate}",
    "0100 1110 0111 0010",
    { ...privileged, size: 2, hasImmediate: true },
    (cpu, { immediate }) => stop(cpu, immediate),
  ),
  instruction(
    "lpstop {immediate}",
    "1111 1000 0000 0000 | 0000 0001 1100 0000",
    { ...privileged, size: 2, hasImmediate: true, needs: on("cpu32", "68060") },
    (cpu, { immediate }) =>
      immediate & Sr.supervisor ? stop(cpu, immediate) : cpu.refuse(Vector.privilegeViolation),
  ),
  instruction("reset", "0100 1110 0111 0000", { ...privileged, needs: notColdFire }, (cpu) => {
    cpu.charge(cpu.timing.arithmetic === undefined ? 128 : 512);
    cpu.call(() => cpu.host.resetDevices());
  }),
];
