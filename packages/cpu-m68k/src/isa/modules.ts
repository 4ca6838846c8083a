/** The 68020's module call and return (MC68020 User's Manual, 9.7 and 9.8). */

import { type I32, i32 } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { effectiveAddress } from "../operands.ts";
import { GENERAL_NAMES, generalRegister, state } from "../state.ts";
import { Vector } from "../vectors.ts";
import { readCcr, writeCcr } from "./condition-codes.ts";
import { type Definition, instruction, on } from "./definition.ts";

const Descriptor = { control: 0, entry: 4, dataArea: 8 } as const;
const Frame = {
  control: 0,
  ccr: 2,
  count: 4,
  descriptor: 8,
  pc: 12,
  dataArea: 16,
  sp: 20,
  bytes: 24,
} as const;

/** In the control word. The type must be 0, since type 1 needs hardware that controls access levels. */
const Control = { argumentsByPointer: 0x8000, optionAndType: 0xff00 } as const;

function readControl(cpu: Emitter, address: I32): I32 {
  const control = cpu.hold(cpu.load(address, 2).and(Control.optionAndType));
  cpu.when(control.and(~Control.argumentsByPointer), () =>
    cpu.refuse(Vector.formatError, "only modules of type 0, with option 0 or 4, can be called"),
  );
  return control;
}

function callModule(cpu: Emitter, descriptor: I32, count: number): void {
  const control = readControl(cpu, descriptor.add(Descriptor.control));
  const entry = cpu.load(descriptor.add(Descriptor.entry), 4);
  const dataArea = cpu.load(descriptor.add(Descriptor.dataArea), 4);
  cpu.checkTarget(entry);
  // The word at the entry names the register for the module's data area.
  const chosen = cpu.hold(cpu.load(entry, 2, "program").shiftRight(12));
  const sp = cpu.get(state.sp);
  const frame = cpu.hold(sp.subtract(Frame.bytes));
  cpu.store(frame.add(Frame.control), 4, control.shiftLeft(16).or(readCcr(cpu)));
  cpu.store(frame.add(Frame.count), 4, i32(count << 16));
  cpu.store(frame.add(Frame.descriptor), 4, descriptor);
  cpu.store(frame.add(Frame.pc), 4, cpu.next);
  cpu.store(frame.add(Frame.sp), 4, sp);
  for (const number of GENERAL_NAMES.keys()) {
    cpu.when(chosen.equals(number), () => {
      cpu.store(frame.add(Frame.dataArea), 4, cpu.get(generalRegister(number)));
      cpu.set(generalRegister(number), dataArea);
      cpu.set(state.sp, frame);
      cpu.jump(entry.add(2));
    });
  }
}

const needs = on("68020");

export const modules: readonly Definition[] = [
  instruction(
    "callm #{count},{ea}",
    "0000 0110 11 ea:6 | -------- count:8",
    { modes: Modes.control, needs },
    (cpu, { count, ea }) => callModule(cpu, effectiveAddress(cpu, ea, 0), count),
  ),
  instruction("rtm {rn}", "0000 0110 1100 rn:4", { needs }, (cpu, { rn }) => {
    const frame = cpu.get(state.sp);
    readControl(cpu, frame.add(Frame.control));
    const count = cpu.load(frame.add(Frame.count), 2).and(0xff);
    writeCcr(cpu, cpu.load(frame.add(Frame.ccr), 2));
    cpu.set(generalRegister(rn), cpu.load(frame.add(Frame.dataArea), 4));
    cpu.set(state.sp, frame.add(Frame.bytes).add(count));
    const target = cpu.load(frame.add(Frame.pc), 4);
    cpu.checkTarget(target);
    cpu.jump(target);
  }),
];
