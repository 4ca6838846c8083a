import { m68k } from "@rtems/cpu-m68k";
import { m68kPort } from "@rtems/cpu-m68k/port";
import { expect } from "vitest";
import { M68K_TARGETS } from "../src/targets.ts";
import { changeRegister, rigFor } from "./port-suite/rig.ts";

export const Sr = { level: 0x700, master: 0x1000, supervisor: 0x2000 };

export const targetNamed = (name) => M68K_TARGETS.find((target) => target.name.endsWith(name));

export const rigOf = (name) => rigFor(targetNamed(name));

export const longAt = (machine, address) => Buffer.from(machine.readMemory(address, 4)).readUInt32BE();

/** On each board, the line that interrupts at a level. */
export const lineAt = ({ board }, level) => (board.name === "mvme167" ? 8 + level : level);

export function descriptionOf(support) {
  const { board, ram } = support;
  const { hasSeparateStacks, hasVbr } = board.cpu.features;
  return {
    lines: { low: lineAt(support, 2), high: lineAt(support, 4), nonMaskable: lineAt(support, 7) },
    levelBetween: 2,
    callDepth: 2,
    switches: 20,
    otherMultilib: { ...support, port: m68kPort(m68k({ model: "mcf5407", clock: "25MHz" })) },
    brokenStarts: {
      "stay in supervisor mode": changeRegister("sr", (sr) => sr & ~Sr.supervisor),
      "set the interrupt level to 7": changeRegister("sr", (sr) => sr - 0x100),
      "keep the stack pointer even": changeRegister("sp", (sp) => sp - 1),
      "leave the stack pointer at the top of an interrupt stack": changeRegister("sp", (sp) => sp - 14_000),
      ...(hasSeparateStacks && { "set the M bit": changeRegister("sr", (sr) => sr & ~Sr.master) }),
      ...(hasVbr && {
        "point the VBR at a vector table in RAM": changeRegister("vbr", () => ram.at + ram.size),
      }),
    },
    expectHalted(cpu, { code }) {
      expect([cpu.readRegister("d0"), cpu.activity, cpu.disassemble(cpu.pc - 4).text]).toEqual([
        code,
        "parked",
        expect.stringMatching(/^stop\s+#(0x|\$)2700$/),
      ]);
    },
  };
}
